// The emergency stop. It is one plain request, so it works while the circuit is down.
import { letGo } from "./lease.js";
import { tell } from "./notice.js";
import { call, Refusal, shownRobot } from "./supervisor.js";

const button = document.getElementById("stop");
const scope = document.getElementById("stop-scope");
let isPressed = false;

async function stop() {
    const stopping = call("stop", { robot: shownRobot() });
    letGo();
    try {
        tell((await stopping).text);
    } catch (error) {
        const unheard = "The stop was NOT confirmed: the supervisor does not answer. Use the motor power switch.";
        const unheeded = `The robot was NOT stopped. ${error.message} Use the motor power switch.`;
        tell(error instanceof Refusal ? (error.cause === 401 ? unheeded : error.message) : unheard, true);
    }
}

// It acts on the way down: that is sooner, and a second finger makes no click while the first holds a button.
button.addEventListener("pointerdown", () => {
    isPressed = true;
    stop();
});
button.addEventListener("click", event => {
    if (!isPressed || event.detail === 0) {
        stop();
    }

    isPressed = false;
});

new MutationObserver(() => {
    const isAll = shownRobot() === "" && document.querySelector(".frame")?.dataset.robots > 1;
    scope.textContent = isAll ? "All robots" : "Emergency";
}).observe(document.body, { subtree: true, attributeFilter: ["data-robot", "data-robots", "data-pulse"] });
