// Commands that wait for a satellite's next pass.

import { get, post } from "./api.js";
import { badge, chooser, empty, heading, html, redrawing } from "./dom.js";
import * as format from "./format.js";

const TONES = { queued: "accent", sending: "pulse", sent: "good", unconfirmed: "fair" };

function uplinkRow({ id, satellite, hex, status, queued, sent }, onChange) {
  const cancel = async () => (await post(`uplinks/${id}/cancel`)) && onChange();
  return html(
    "li.heading",
    html(
      "div",
      html("b", satellite),
      html("span.quiet", ` ${format.moment(sent ?? queued)}`),
      html("p", html("code", hex)),
    ),
    html(
      "span.row",
      badge(status, TONES[status]),
      status === "queued" && html("button", { click: cancel }, "Cancel"),
    ),
  );
}

export function uplinksView(parameters, { uplink_satellites }) {
  if (!uplink_satellites.length)
    return { element: empty("Transmitting is switched off in the station's settings.") };
  const list = html("div");
  const show = redrawing(list, (all) =>
    all.length
      ? html(
          "ul.card.list",
          all.map((each) => uplinkRow(each, update)),
        )
      : empty("No commands yet."),
  );
  const update = async () => show(await get("uplinks"));
  const satellite = chooser(
    "Satellite",
    uplink_satellites.map((name) => [name, name]),
  );
  const kind = chooser("Written as", [
    ["text", "Text"],
    ["hex", "Hex"],
  ]);
  const command = html("input", {
    required: "",
    placeholder: "Command",
    "aria-label": "Command",
    autocapitalize: "off",
    spellcheck: "false",
  });

  async function submit(event) {
    event.preventDefault();
    if (!(await post("uplinks", { satellite: satellite.value, [kind.value]: command.value }))) return;
    command.value = "";
    await update();
  }

  const form = html("form.card.row", { submit }, satellite, kind, command, html("button.primary", "Queue"));
  return { element: html("section", heading("Uplink"), html("div.stack", form, list)), update };
}
