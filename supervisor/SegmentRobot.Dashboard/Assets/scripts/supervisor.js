/** The supervisor has answered, and the answer is no. */
export class Refusal extends Error {}

/** Calls one of HelmEndpoints. The call is completed even if the tab closes meanwhile. */
export async function call(action, request, patienceMs = 3000) {
    const response = await fetch(`helm/${action}`, {
        method: "POST",
        headers: { "Content-Type": "application/json" },
        body: JSON.stringify(request),
        keepalive: true,
        signal: AbortSignal.timeout(patienceMs),
    });
    const answer = await response.json();
    if (answer.refused) {
        throw new Refusal(answer.refused, { cause: response.status });
    }

    return answer;
}

/** The robot that the page is about. Empty means every robot. */
export function shownRobot() {
    return document.querySelector(".frame")?.dataset.robot ?? "";
}
