// The charts of the whole run.

const shortNumber = (value) => String(Number(value.toPrecision(3)));
const quarters = (low, high) => [0, 1, 2, 3, 4].map((step) => low + ((high - low) * step) / 4);

function scoreChart({ edges, accepted, others }) {
  // Most sources have no translation, and on a plain scale their bar would hide all the others.
  const digits = Math.max(Math.ceil(Math.log10(1 + Math.max(...accepted, ...others))), 1);
  const height = (count) => (count ? Math.log10(count) : -0.5);
  const ticks = [-0.5, ...Array(digits + 1).keys()];
  const drawing = chart(
    "How many pairs have each score",
    { ticks: quarters(edges[0], edges.at(-1)), label: shortNumber },
    { ticks, label: (tick) => (tick < 0 ? "" : formatCount(10 ** tick)) },
    (x, y) => [
      ...[
        ["faint", others],
        ["source", accepted],
      ].map(([tone, counts]) =>
        counts.map((count, bin) =>
          column(
            tone,
            [x(edges[bin]), x(edges[bin + 1])],
            [y(ticks[0]), y(height(count))],
            `${formatScore(edges[bin])}: ${count}`,
          ),
        ),
      ),
      svg("line", {
        class: "dashed",
        x1: x(summary.threshold),
        x2: x(summary.threshold),
        y1: y(ticks[0]),
        y2: y(digits),
      }),
    ],
  );
  return [
    drawing,
    legend([
      ["source", "in the lexicon"],
      ["faint", "best candidate of a source left out"],
    ]),
  ];
}

function curveChart(curve) {
  const points = curve
    .map(([threshold, precision, recall]) => ({ threshold, precision, recall }))
    .sort((a, b) => b.threshold - a.threshold);
  const here = points.findLast(({ threshold }) => threshold >= summary.threshold);
  const axis = (name) => ({
    ticks: quarters(0, 1),
    label: (tick) => (tick === 1 && name ? `${name} 1` : shortNumber(tick)),
  });
  const drawing = chart("Precision against recall", axis("recall"), axis(), (x, y) => [
    line(
      "source",
      points.map(({ precision, recall }) => [x(recall), y(precision)]),
    ),
    here && dot("target", x(here.recall), y(here.precision), 4),
  ]);
  const reading =
    here && `at the threshold: precision ${formatScore(here.precision)}, recall ${formatScore(here.recall)}`;
  return [drawing, legend(here ? [["target", reading]] : [])];
}

function convergenceChart(changes) {
  const powers = changes.filter((change) => change > 0).map(Math.log10);
  const high = Math.ceil(Math.max(0, ...powers));
  const low = high - 4 * Math.ceil((high - Math.min(-1, ...powers)) / 4);
  const ticks = quarters(0, 4 * Math.ceil(changes.length / 4));
  const up = { ticks: quarters(low, high), label: (tick) => (tick ? `1e${tick}` : "1") };
  return [
    chart("The change in each round", { ticks, label: String }, up, (x, y) => {
      const points = changes.map((change, round) => [x(round + 1), y(Math.max(Math.log10(change), low))]);
      return [
        line("source", points),
        ...points.map(([cx, cy], round) => dot("source", cx, cy, 3, shortNumber(changes[round]))),
      ];
    }),
  ];
}

function drawRun() {
  byId("scores").append(...scoreChart(summary.histogram));
  byId("curve")?.append(...curveChart(summary.curve));
  byId("convergence")?.append(...convergenceChart(summary.convergence));
}
