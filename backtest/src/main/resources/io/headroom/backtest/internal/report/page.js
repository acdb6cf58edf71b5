// Draws each figure from the JSON inside it.
(() => {
  const COLOURS = ["#0b62a4", "#c8641b", "#2d8659", "#8a4fb0", "#555f6b"];
  const DASHES = [[], [6, 3], [2, 3], [10, 3, 2, 3], [1, 5]];
  const overTime = [];

  function series(chart, line, index) {
    const colour = line.style === "LIMIT" ? "#a11d21" : COLOURS[index % COLOURS.length];
    const drawn = {
      label: line.label,
      stroke: colour,
      width: chart.zone ? 1 : 2,
      dash: line.style === "LIMIT" ? [8, 4] : chart.zone ? [] : DASHES[index % DASHES.length],
      points: { show: !chart.zone && line.style === "LINE" },
      value: (plot, y) => (y == null ? "–" : y.toLocaleString("en", { maximumFractionDigits: chart.decimals })),
    };
    if (line.style.endsWith("STEPS")) drawn.paths = uPlot.paths.stepped({ align: 1 });
    if (line.style === "FILLED_STEPS") drawn.fill = colour + "66";
    if (line.style === "BARS") {
      const width = 0.7 / chart.lines.length;
      const x0 = { unit: 1, values: () => chart.x.map((x) => x - 0.35 + index * width) };
      const size = { unit: 1, values: () => chart.x.map(() => 0.9 * width) };
      Object.assign(drawn, { paths: uPlot.paths.bars({ disp: { x0, size } }), fill: colour, width: 0, dash: [] });
    }
    return drawn;
  }

  function zoomTogether(plot, key) {
    const { min, max } = plot.scales.x;
    if (key !== "x" || overTime.zooming || !overTime.includes(plot)) return;
    overTime.zooming = true;
    overTime.filter((other) => other !== plot).forEach((other) => other.batch(() => other.setScale("x", { min, max })));
    overTime.zooming = false;
  }

  function timeAxis(chart, options) {
    const local = new Intl.DateTimeFormat("sv", { timeZone: chart.zone, dateStyle: "short", timeStyle: "short" });
    options.series[0].value = (plot, x) => (x == null ? "–" : local.format(1000 * x));
    options.axes[0] = {
      space: 90,
      values: (plot, ticks, axis, space, step) => ticks.map((x) => local.format(1000 * x).slice(step < 86400 ? 5 : 0, step < 86400 ? 16 : 10)),
    };
    options.tzDate = (x) => uPlot.tzDate(new Date(1000 * x), chart.zone);
    options.hooks = { setScale: [zoomTogether] };
  }

  function caseAxis(chart, options) {
    options.scales.x.range = [-0.5, chart.x.length - 0.5];
    options.scales.y.range = (plot, min, max) => uPlot.rangeNum(Math.min(0, min), Math.max(0, max), 0.1, true);
    options.series[0].value = (plot, x) => chart.xLabels[x] ?? "–";
    Object.assign(options.axes[0], { splits: () => chart.x, values: () => chart.xLabels, grid: { show: false } });
  }

  for (const figure of document.querySelectorAll("figure")) {
    const chart = JSON.parse(figure.querySelector("script").textContent);
    const options = {
      width: figure.clientWidth,
      height: 250,
      padding: [12, 40, 0, 0],
      scales: { x: { time: chart.zone != null }, y: {} },
      axes: [{ label: chart.xTitle }, { size: 70 }],
      series: [{ label: chart.xTitle }, ...chart.lines.map((line, index) => series(chart, line, index))],
    };
    if (chart.zone) timeAxis(chart, options);
    if (chart.xLabels.length) caseAxis(chart, options);
    const plot = new uPlot(options, [chart.x, ...chart.lines.map((line) => line.y)], figure);
    figure.plot = plot;
    if (chart.zone) setTimeout(() => overTime.push(plot));
    addEventListener("resize", () => plot.setSize({ width: figure.clientWidth, height: 250 }));
  }
})();
