// Says when the page is old. The supervisor cannot say that it has gone silent, so the browser times its pulse.
import { letGo } from "./lease.js";
import { tell } from "./notice.js";

// Four pulses of a robot that stands.
const oldAfterMs = 1000;

// A slow page is no reason to end a job, but nobody may drive for longer than this on a frozen picture.
const blindAfterMs = 2000;

const retryMs = 1000;
const root = document.documentElement;
const banner = document.getElementById("silence");
let heardAt = null;
let isDown = false;

function judge() {
    // The first pulse gets longer, since the circuit has yet to start.
    const silentMs = heardAt === null ? performance.now() : performance.now() - heardAt;
    const isOld = isDown || silentMs > (heardAt === null ? 5 : 1) * oldAfterMs;
    root.toggleAttribute("data-stale", isOld);
    root.toggleAttribute("data-live", !isOld && heardAt !== null);
    banner.hidden = !isOld;
    if (isOld) {
        const seconds = Math.floor(silentMs / 1000);
        document.getElementById("silence-age").textContent = seconds > 0 ? ` for ${seconds} s` : "";
    }

    if (isDown || silentMs > blindAfterMs) {
        letGo("Stopped: this page lost the supervisor.");
    }
}

function hear() {
    heardAt = performance.now();
    judge();
}

// The first pulse comes with the frame itself, and each later one changes it.
new MutationObserver((_, arrival) => {
    if (document.querySelector("[data-pulse]")) {
        arrival.disconnect();
        hear();
    }
}).observe(document.body, { childList: true });
new MutationObserver(hear).observe(document.body, { subtree: true, attributeFilter: ["data-pulse"] });
setInterval(judge, 100);

// With no supervisor, a reload would trade the last that was known, and the stop, for the browser's error page.
banner.querySelector("button").addEventListener("click", () =>
    fetch("healthz", { cache: "no-store", signal: AbortSignal.timeout(blindAfterMs) }).then(
        () => location.reload(),
        () => tell("Not reloaded: the supervisor does not answer. This page keeps trying.", true)));

/** A reload then brings the sign-in page, which says why. */
function isSignedOut() {
    return location.protocol === "https:"
        && fetch("healthz", { cache: "no-store", signal: AbortSignal.timeout(retryMs) })
            .then(answer => answer.status === 401, () => false);
}

/** Takes the place of Blazor's own, whose dialog would cover the emergency stop. */
export const reconnectionHandler = {
    async onConnectionDown() {
        if (isDown) {
            return;
        }

        isDown = true;
        judge();
        while (isDown) {
            await new Promise(resume => setTimeout(resume, retryMs));

            // False: the supervisor answers, and does not know this circuit. It has been restarted.
            if (await isSignedOut() || await Blazor.reconnect().catch(() => null) === false) {
                location.reload();
                return;
            }
        }
    },
    onConnectionUp() {
        isDown = false;
    },
};
