import { tell } from "./notice.js";
import { reconnectionHandler } from "./watchdog.js";
import "./helm.js";
import "./stop.js";

const yearSeconds = 365 * 24 * 3600;
let charts;

// What the circuit and theme.js may call.
window.segbot = {
    tell,
    widthOf: element => element?.clientWidth ?? 0,

    // Only one page has a chart, so the others do not wait for its library.
    loadCharts: () => charts ??= new Promise(done => document.head.append(Object.assign(
        document.createElement("script"),
        {
            src: new URL("../radzen/Radzen.Blazor.min.js", import.meta.url),
            onload: () => done(true),
            onerror: () => {
                charts = null;
                done(false);
            },
        }))),
    remember(key, text) {
        document.cookie = `segbot-${key}=${encodeURIComponent(text)}; path=/; max-age=${yearSeconds}; samesite=strict`;
    },
};

// A panel that closes gives the keyboard back to the part that opened it.
function returnFocus(closer) {
    document.querySelector(`[data-part="${closer?.dataset.returnTo}"]`)?.focus({ preventScroll: true });
}

document.addEventListener("click", event => returnFocus(event.target.closest("[data-return-to]")));
document.addEventListener("keydown", event => {
    if (event.key === "Escape") {
        returnFocus(event.target.closest(".part-panel")?.querySelector("[data-return-to]"));
    }
});

Blazor.start({ ssr: { disableDomPreservation: true }, circuit: { reconnectionHandler } });
