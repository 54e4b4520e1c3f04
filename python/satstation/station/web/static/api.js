// Requests to the station, and the token that changes need.

import { notify } from "./dom.js";

let token = "";
try {
  token = localStorage.getItem("token") ?? "";
} catch {
  // Storage is switched off, so the token lasts as long as the page.
}

export function keepToken(value) {
  token = value.trim();
  try {
    localStorage.setItem("token", token);
  } catch {
    // As above.
  }
}

export function query(values) {
  const text = new URLSearchParams(Object.entries(values).filter(([, value]) => value)).toString();
  return text && `?${text}`;
}

async function read(response) {
  const body = await response.json().catch(() => ({}));
  if (!response.ok) throw new Error(body.error ?? response.statusText);
  return body;
}

function send(path, options) {
  return fetch(`/api/${path}`, options).catch(() => {
    throw new Error("the station does not answer");
  });
}

export async function get(path, values = {}) {
  return read(await send(path + query(values), { signal: AbortSignal.timeout(20000) }));
}

function askForToken(wasRefused) {
  const dialog = document.querySelector("dialog");
  const input = dialog.querySelector("input");
  input.value = dialog.returnValue = "";
  input.placeholder = wasRefused ? "That token was wrong" : "";
  dialog.showModal();
  return new Promise((resolve) => (dialog.onclose = () => resolve(dialog.returnValue && input.value)));
}

/** Asks for the token when the station does. Gives null, and says why, if nothing was changed. */
export async function post(path, body = {}) {
  try {
    for (;;) {
      const bytes = String.fromCharCode(...new TextEncoder().encode(token));
      const headers = { Authorization: `Bearer ${bytes}`, "Content-Type": "application/json" };
      const response = await send(path, { method: "POST", headers, body: JSON.stringify(body) });
      if (response.status !== 401) return await read(response);
      const typed = await askForToken(token);
      if (!typed) return null;
      keepToken(typed);
    }
  } catch (error) {
    notify(error.message);
    return null;
  }
}
