"""The web server and the bridge page. Private."""
