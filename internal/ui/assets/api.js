// @ts-check
// Asks the server.

/** A frozen server keeps its socket open, so every request has a time limit. */
const patience = { state: 5000, other: 15000 };

/**
 * @template T
 * @param {string} path
 * @returns {Promise<T | undefined>} nothing if the server has nothing new
 */
export async function getJSON(path) {
  const signal = AbortSignal.timeout(path.startsWith("state") ? patience.state : patience.other);
  const response = await fetch(new URL(`api/${path}`, location.origin + location.pathname), { signal });
  if (!response.ok) throw new Error((await response.text()).trim());
  return response.status === 204 ? undefined : response.json();
}

/**
 * Fetches what the server's templates made, as nodes. No script here turns a string into markup.
 * @param {string} path
 * @returns {Promise<Node[]>}
 */
export function getNodes(path) {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open("GET", `api/${path}`);
    request.responseType = "document";
    request.timeout = patience.other;
    request.onloadend = () => (request.responseXML ? resolve([...request.responseXML.body.childNodes]) : reject(new Error("no answer")));
    request.send();
  });
}
