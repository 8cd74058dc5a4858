// Turns the controls of the Drive page into orders.
import { letGo, take } from "./lease.js";
import { tell } from "./notice.js";
import { shownRobot } from "./supervisor.js";

// The button that is held down, and the pointer or key that holds it.
let grip = null;

function order(name, fields = {}) {
    if (document.documentElement.hasAttribute("data-stale")) {
        tell("Not started: this page has lost the supervisor, and you would drive blind.", true);
        return Promise.resolve();
    }

    return take(name, { robot: shownRobot(), ...fields });
}

function fieldsOf(form) {
    const filled = [...new FormData(form)].filter(([, text]) => text !== "");
    return Object.fromEntries(filled.map(([name, text]) => [name, Number(text)]));
}

async function press(button, by) {
    const isBarred = button.matches(":disabled") || document.documentElement.hasAttribute("data-leased");
    if (grip || isBarred || !button.form.reportValidity()) {
        return;
    }

    const mine = grip = { button, by };
    button.classList.add("held");
    await order("drive", { metresPerSecond: fieldsOf(button.form).metresPerSecond * Number(button.dataset.hold) });
    if (grip === mine) {
        loosen();
    }
}

function loosen() {
    grip.button.classList.remove("held");
    grip = null;
}

function lift(by) {
    if (grip && (by === undefined || by === grip.by)) {
        loosen();
        letGo();
    }
}

function buttonFor(event) {
    if (event.key === " " || event.key === "Enter") {
        return event.target.closest("[data-hold]");
    }

    const isPlain = !(event.altKey || event.ctrlKey || event.metaKey || event.shiftKey);
    return isPlain && !event.target.closest("input, select, textarea")
        ? [...document.querySelectorAll("[data-key]")].find(button => button.dataset.key === event.key)
        : null;
}

document.addEventListener("submit", event => {
    const name = event.target.dataset.order;
    if (name) {
        event.preventDefault();

        // Enter in the speed field must not start a drive that nothing holds.
        if (name !== "drive") {
            order(name, fieldsOf(event.target));
        }
    }
});

document.addEventListener("click", event => {
    const button = event.target.closest("button");
    if (button?.dataset.order) {
        order(button.dataset.order);
    } else if (button?.hasAttribute("data-let-go")) {
        letGo();
    }
});

document.addEventListener("pointerdown", event => {
    const button = event.target.closest("[data-hold]");
    if (button && event.button === 0) {
        // A touch is captured by default, and would go on driving after it has slid off the button.
        event.target.releasePointerCapture(event.pointerId);
        press(button, event.pointerId);
    }
});
document.addEventListener("pointerup", event => lift(event.pointerId));
document.addEventListener("pointercancel", event => lift(event.pointerId));
document.addEventListener("pointerout", event => {
    if (!grip?.button.contains(event.relatedTarget)) {
        lift(event.pointerId);
    }
});
document.addEventListener("contextmenu", event => {
    // A long touch asks for a menu. Any menu that does open swallows the release.
    if (event.target.closest("[data-hold]")) {
        event.preventDefault();
    } else {
        lift();
    }
});

document.addEventListener("keydown", event => {
    const button = buttonFor(event);
    if (button) {
        event.preventDefault();

        // A key that is still down after a stop must be pressed afresh.
        if (!event.repeat) {
            press(button, event.code);
        }
    } else if (event.key === "Escape") {
        letGo();
    } else if (event.key === "Meta") {
        // While it is down, macOS reports no other key's release.
        lift();
    }
});
document.addEventListener("keyup", event => lift(event.code));

// A robot moves only while its own pages are open, where the stop is its stop; and a button only while it is there.
let robot = shownRobot();
new MutationObserver(() => {
    if (grip && !grip.button.isConnected) {
        lift();
    }

    if (robot !== shownRobot()) {
        robot = shownRobot();
        letGo("Stopped: you left this robot's pages.");
    }
}).observe(document.body, { subtree: true, attributeFilter: ["data-pulse"] });
