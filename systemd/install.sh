#!/usr/bin/env bash
# Installs or upgrades the Keelwatch service. The ship file and the logs are kept.
#
#   sudo systemd/install.sh           from this checkout
#   sudo systemd/install.sh WHEELS    from a folder of wheels, with no network
#
# EXTRAS adds more of them, as in EXTRAS=charts,fleet.
# With DESTDIR set, all goes under that folder, and users and systemd are left alone.
set -euo pipefail
umask 022
here=$(cd "$(dirname "$0")" && pwd)
root=${DESTDIR:-}
opt=$root/opt/keelwatch
ship=$root/etc/keelwatch/ship.toml

fail() { echo "install.sh: $*" >&2; exit 2; }
[ -n "$root" ] || [ "$(id -u)" = 0 ] || fail "run it with sudo."
[ $# = 0 ] || compgen -G "$1/keelwatch-*.whl" >/dev/null || fail "$1 holds no keelwatch wheel."

# The new version is built beside the old, which goes on running unless the new one is sound.
mkdir -p "$opt" "$root/var/lib/keelwatch" "$root/etc/systemd/system" "$root/usr/local/bin"
new=$(mktemp -d "$opt/venv-XXXXXX")
chmod 755 "$new"
trap 'rm -rf "$new"' EXIT
"${PYTHON:-python3}" -m venv "$new" || fail "Python 3.11 or later is needed, with python3-venv."
if [ $# = 0 ]; then
  "$new/bin/pip" install --quiet --constraint "$here/../constraints.txt" "$here/..[can,modbus${EXTRAS:+,$EXTRAS}]"
else
  extras=modbus
  if compgen -G "$1/python_can-*" >/dev/null; then extras=can,modbus; fi
  "$new/bin/pip" install --quiet --no-index --find-links "$1" "keelwatch[$extras${EXTRAS:+,$EXTRAS}]"
fi
if [ -e "$ship" ]; then
  # A finding is shown, but does not stop an upgrade: the watch still runs, and says so.
  checked=$("$new/bin/keelwatch" check --json "$ship") || true
  [[ $checked == *'"usable": true'* ]] || fail "nothing was changed. Mend $ship first."
else
  "$new/bin/keelwatch" init "$(dirname "$ship")" >/dev/null
fi
trap - EXIT

previous=$(readlink "$opt/current" || true)
ln -sfn "$(basename "$new")" "$opt/current"
ln -sfn /opt/keelwatch/current/bin/keelwatch "$root/usr/local/bin/keelwatch"
install -m 644 "$here/keelwatch.service" "$root/etc/systemd/system/"
if [ -z "$root" ]; then
  id keelwatch >/dev/null 2>&1 || useradd --system --user-group --no-create-home --shell /usr/sbin/nologin keelwatch
  chown keelwatch: /var/lib/keelwatch
  if [ -d /run/systemd/system ]; then
    systemctl daemon-reload
    systemctl try-restart keelwatch
  fi
fi
# The version before stays, to go back to.
find "$opt" -maxdepth 1 -name 'venv-*' ! -name "$(basename "$new")" ! -name "${previous:-none}" -exec rm -rf {} +

echo "Installed $("$new/bin/keelwatch" --version)."
[ -n "$previous" ] || echo "Now edit $ship, then: systemctl enable --now keelwatch"
