'use strict';
// A live uPlot chart. Its lines differ in dash and shape, so that colour is never the only difference.

const cssColour = name => getComputedStyle(document.documentElement).getPropertyValue('--' + name).trim();

function plotLine(line, unit, decimals) {
  const stroke = () => cssColour(line.colour);
  const paths = {bars: uPlot.paths.bars({size: [0.8, 40], align: 1}), steps: uPlot.paths.stepped({align: 1}), dots: () => null};
  return {
    label: line.name, stroke, dash: line.dash, width: line.shape === 'bars' ? 0 : line.width ?? 1.75,
    fill: line.shape === 'bars' ? stroke : line.filled ? () => stroke() + '30' : undefined,
    paths: paths[line.shape], points: {show: line.shape === 'dots', size: 6, fill: stroke},
    value: (plot, value) => value == null ? '' : `${formatNumber(value, decimals)} ${unit}`,
  };
}

function markNow(plot, now) {
  const x = plot.valToPos(secondsOf(now), 'x', true);
  const {ctx, bbox} = plot;
  if (!(x >= bbox.left && x <= bbox.left + bbox.width)) return;
  ctx.save();
  ctx.fillStyle = cssColour('muted');
  ctx.fillRect(x, bbox.top, devicePixelRatio, bbox.height);
  ctx.font = `${11 * devicePixelRatio}px system-ui`;
  ctx.textAlign = 'center';
  ctx.textBaseline = 'bottom';
  ctx.fillText('now', x, bbox.top - 2);
  ctx.restore();
}

// Puts the ticks on round times in the market's time zone. uPlot itself would use the browser's zone.
function timeTicks(plot, axis, min, max) {
  const minMinutes = (max - min) / 60 / (plot.width / 90);
  const minutes = [1, 5, 10, 15, 30, 60, 180, 360, 720].find(step => step >= minMinutes) ?? 1440;
  const stride = 60 * Math.min(minutes, 60);
  const ticks = [];
  for (let tick = Math.ceil(min / stride) * stride; tick <= max; tick += stride) {
    const [hour, minute] = formatTime(tick * 1000).split(':').map(Number);
    if ((60 * hour + minute) % minutes === 0) ticks.push(tick);
  }
  return ticks;
}

function plotOptions({unit, decimals = 0, lines, height = 170, fromZero, integerTicks, emptyRange = [0, 1]}, latest) {
  const axis = {stroke: () => cssColour('muted'), grid: {stroke: () => cssColour('line'), width: 1}, ticks: {show: false}, font: '11px system-ui'};
  const times = (plot, ticks) => ticks.map(tick => formatTime(tick * 1000, plot.scales.x.max - plot.scales.x.min > 30 * 3600 ? 'stamp' : 'clock'));
  const amounts = (plot, ticks, index, space, step) => ticks.map(tick => formatNumber(tick, Math.max(0, (String(step).split('.')[1] ?? '').length)));
  const range = (plot, min, max) => min == null || (fromZero && min === 0 && max === 0) ? emptyRange
    : uPlot.rangeNum(fromZero ? Math.min(0, min) : min, fromZero ? Math.max(0, max) : max, 0.1, true);
  return {
    width: 300, height, padding: [16, 24, 0, 0],
    cursor: {y: false, sync: {key: 'desk'}},
    scales: {y: {range}},
    axes: [{...axis, splits: timeTicks, values: times, size: 26}, {...axis, values: amounts, size: 52, space: 26, ...(integerTicks && {incrs: [1, 2, 4]})}],
    series: [{label: 'Time', value: (plot, seconds) => seconds == null ? '' : formatTime(seconds * 1000, 'stamp')}, ...lines.map(line => plotLine(line, unit, decimals))],
    legend: {markers: {dash: (plot, index) => lines[index - 1].dash ? 'dashed' : lines[index - 1].shape === 'dots' ? 'dotted' : 'solid'}},
    hooks: {
      draw: [plot => markNow(plot, latest.current.now)],
      setScale: [plot => { latest.zoomed = plot.scales.x.min > plot.data[0][0] || plot.scales.x.max < plot.data[0].at(-1); }],
    },
  };
}

// Each line is {name, value: row => value, colour, dash, shape}. A zoom survives new data, until a double click.
function Chart(props) {
  const box = useRef();
  const plot = useRef();
  const latest = useRef();
  latest.current = props;
  const lines = props.lines.filter(line => !line.optional || props.rows.some(row => line.value(row) != null));
  useLayoutEffect(() => {
    const chart = plot.current = new uPlot(plotOptions({...props, lines}, latest), [[], ...lines.map(() => [])], box.current);
    const sizes = new ResizeObserver(() => chart.setSize({width: box.current?.clientWidth ?? 300, height: chart.height}));
    const repaint = () => chart.redraw();
    sizes.observe(box.current);
    addEventListener('themechange', repaint);
    return () => {
      sizes.disconnect();
      removeEventListener('themechange', repaint);
      chart.destroy();
    };
  }, [lines.map(line => line.name).join()]);
  useLayoutEffect(() => {
    const {rows, timeOf = row => row.time} = props;
    const zoomed = latest.zoomed;
    plot.current.setData([rows.map(row => secondsOf(timeOf(row))), ...lines.map(line => rows.map(line.value))], !zoomed);
    if (zoomed) plot.current.redraw();
  }, [props.rows]);
  return h('figure', null, h('figcaption', null, `${props.name}, ${props.unit}`), h('div', {ref: box, class: 'plot'}));
}
