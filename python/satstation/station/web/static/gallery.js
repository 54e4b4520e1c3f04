// Observations, newest first.

import { get, query } from "./api.js";
import { badge, chooser, empty, heading, html, redrawing } from "./dom.js";
import * as format from "./format.js";
import { exportLinks } from "./frames.js";

const PAGE = 24;
const RATINGS = { decoded: ["decoded", "good"], signal: ["signal only", "fair"], empty: ["empty", "plain"] };
const STATUS_TONES = { running: "pulse", failed: "bad", interrupted: "fair" };

export function verdict({ status, rating }) {
  return [status !== "finished" && badge(status, STATUS_TONES[status]), rating && badge(...RATINGS[rating])];
}

function tile(observation) {
  const { id, satellite, start, max_elevation, frame_count, thumbnail, message, files } = observation;
  const isPlot = files.some((file) => file.thumbnail === thumbnail && file.kind === "plot");
  const amount = frame_count
    ? format.count(frame_count, "frame")
    : `up to ${format.quantity(max_elevation, "°")}`;
  return html(
    "a.card.tile",
    { href: `#/observations/${id}` },
    html(
      isPlot ? "div.cover.plot" : "div.cover",
      thumbnail
        ? html("img", { src: thumbnail, alt: "", loading: "lazy" })
        : html("span.quiet", message || (observation.status === "running" ? "Under way" : "No picture")),
    ),
    html(
      "div.caption",
      html("div.heading", html("b", satellite), html("span.row", verdict(observation))),
      html("div.heading.quiet", html("span", format.moment(start)), html("span", amount)),
    ),
  );
}

export function tiles(observations) {
  return observations.length ? html("div.tiles", observations.map(tile)) : empty("No observations yet.");
}

export async function galleryView({ satellite, rating, before }) {
  const address = (changes) => `#/observations${query({ satellite, rating, ...changes })}`;
  const names = (await get("satellites")).map(({ name }) => [name, name]);
  const ratings = Object.entries(RATINGS).map(([value, [text]]) => [value, text]);
  const page = html("div.stack");
  const show = redrawing(page, (found) => [
    found.length || !(satellite || rating)
      ? tiles(found.slice(0, PAGE))
      : empty("No observation is like that."),
    html(
      "div.heading",
      html(
        "span.row",
        before && html("a.button", { href: address({}) }, "Newest"),
        found.length > PAGE && html("a.button", { href: address({ before: found[PAGE - 1].id }) }, "Older"),
      ),
      exportLinks({ satellite, rating }),
    ),
  ]);
  const title = heading(
    "Gallery",
    chooser(
      "Satellite",
      [["", "All satellites"], ...names],
      satellite,
      (value) => (location.hash = address({ satellite: value })),
    ),
    chooser(
      "Rating",
      [["", "Any rating"], ...ratings],
      rating,
      (value) => (location.hash = address({ rating: value })),
    ),
  );
  return {
    element: html("section", title, page),
    refresh: async () => show(await get("observations", { satellite, rating, before, limit: PAGE + 1 })),
  };
}
