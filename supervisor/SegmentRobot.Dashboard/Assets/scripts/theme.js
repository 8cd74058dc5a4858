// Runs before the first paint, so that a dark page never flashes white. It follows the device until a person chooses.
(() => {
    const device = matchMedia("(prefers-color-scheme: dark)");

    function apply() {
        const chosen = document.cookie.match(/\bsegbot-theme=(light|dark)/)?.[1];
        document.documentElement.dataset.theme = chosen ?? (device.matches ? "dark" : "light");
    }

    device.addEventListener("change", apply);
    document.addEventListener("click", event => {
        if (event.target.closest("[data-switch-theme]")) {
            segbot.remember("theme", document.documentElement.dataset.theme === "dark" ? "light" : "dark");
            apply();
        }
    });
    apply();
})();
