// A blocking script, so that the page never paints in the wrong palette.
document.documentElement.dataset.palette = localStorage.getItem("palette") ?? "dusk";
