// A pass in progress.

import { chart } from "./chart.js";
import { badge, facts, fill, html } from "./dom.js";
import * as format from "./format.js";
import { frameList } from "./frames.js";
import { passButton } from "./passes.js";
import { skyPlot } from "./sky.js";

const FRAMES_SHOWN = 5;

export function liveCard(first) {
  const [phase, sky, readings, remaining] = ["span", "div", "div.readings", "span"].map((tag) => html(tag));
  const progress = html("progress", { "aria-label": "How far the pass is" });
  const [doppler, level] = [chart("Doppler shift"), chart("Signal level")];
  const frames = frameList(first.observation, FRAMES_SHOWN);
  const antenna = html("span.key.antenna", "antenna");
  frames.element.hidden = true;
  const element = html(
    "section.card.live",
    html(
      "div.heading",
      html(
        "div",
        html(
          "div.row",
          html("h1", html("a", { href: `#/observations/${first.observation}` }, first.name)),
          phase,
        ),
        html("p.quiet", format.transmitters(first)),
      ),
      passButton({ ...first, status: "running" }),
    ),
    html(
      "div.beside",
      html("div", sky, html("p.keys", html("span.key.satellite", "satellite"), antenna)),
      html(
        "div.stack",
        readings,
        html(
          "div",
          progress,
          html(
            "div.ends",
            html("span", format.clock(first.aos)),
            remaining,
            html("span", format.clock(first.los)),
          ),
        ),
        html(
          "div.pair",
          html("div", html("h3", "Doppler, kHz"), doppler.element),
          html("div", html("h3", "Signal over noise, dB"), level.element),
        ),
      ),
    ),
    frames.element,
  );

  function show(pass, time) {
    const [now, aos, los] = [time, pass.aos, pass.los].map(format.seconds);
    const kilo = (hertz) => (hertz == null ? null : hertz / 1000);
    fill(phase, badge(pass.phase, pass.phase === "receiving" ? "pulse" : "plain"));
    fill(sky, skyPlot(pass));
    antenna.hidden = pass.rotator_azimuth == null;
    const values = [
      ["Azimuth", format.quantity(pass.azimuth, "°")],
      ["Elevation", format.quantity(pass.elevation, "°")],
      ["Range", format.quantity(pass.range_km, " km")],
      ["Doppler", format.quantity(kilo(pass.doppler_hz), " kHz", 2)],
      ["Signal", format.quantity(pass.snr_db, " dB", 1)],
      ["Frames", pass.frame_count],
    ];
    fill(readings, facts(values.map(([label, value]) => [label, value ?? "–"])));
    progress.value = Math.max(0, (now - aos) / (los - aos)) || 0;
    fill(
      remaining,
      now < aos
        ? `begins in ${format.duration(aos - now)}`
        : now < los
          ? `ends in ${format.duration(los - now)}`
          : "is over",
    );
    doppler.show(
      pass.history.map((each) => ({ time: each.time, value: kilo(each.doppler_hz) })),
      pass.aos,
      pass.los,
    );
    level.show(
      pass.history.map((each) => ({ time: each.time, value: each.snr_db })),
      pass.aos,
      pass.los,
    );
    frames.element.hidden = !pass.frame_count;
    return pass.frame_count && frames.catchUp();
  }

  return { element, show };
}
