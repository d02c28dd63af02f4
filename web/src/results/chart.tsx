import { utcTicks } from "d3-time";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import uPlot from "uplot";
import { DAY, dateText } from "../ui/clock";
import { number, withError } from "../ui/format";
import { useSize } from "../ui/hooks";

export interface Curve {
  name: string;
  values: number[];
  /** The same at every point. */
  error?: number;
  bold?: boolean;
}

interface ChartProps {
  x: number[];
  xLabel: string;
  yLabel: string;
  curves: Curve[];
  logarithmic?: boolean;
  /** Whether `x` holds instants, in milliseconds. */
  dated?: boolean;
  /** The points that get a dot; all by default. */
  marks?: number[];
  /** A height that is always in view, under a dashed line. */
  level?: number;
  height?: number;
}

// Paul Tol's bright and muted schemes, which stay distinct with colour blindness. A second round is dashed.
const COLOURS = ["#4477aa", "#ee6677", "#228833", "#bbaa33", "#aa3377", "#44aabb", "#332288", "#777777"];
export const MOST_CURVES = 2 * COLOURS.length;

const MOST_DOTS = 30;

function axis(label: string): uPlot.Axis {
  const font = `12px ${getComputedStyle(document.body).fontFamily}`;
  const faint = { stroke: "#e8ecef", width: 1 };
  const values = (_: uPlot, marks: (number | null)[]): string[] =>
    marks.map((mark) => (mark === null ? "" : number(mark, 8)));
  return { label, values, font, labelFont: font, labelSize: 20, stroke: "#55636d", grid: faint, ticks: faint };
}

/** uPlot's own dates are in the browser's time zone. */
const DATES: uPlot.Axis = {
  splits: ({ width }, _, from, to) => utcTicks(new Date(from), new Date(to), width / 130).map(Number),
  values: (_, marks) => {
    const step = marks[1] - marks[0];
    const dates = marks.map((mark) => dateText(mark));
    if (step >= 28 * DAY) return dates.map((date) => date.slice(0, step >= 365 * DAY ? 4 : 7));
    return dates.map((date, index) => (index && date.split(" ")[1]) || date);
  },
};

function rangeWith(...heights: number[]): uPlot.Range.MinMax {
  const [low, high] = [Math.min(...heights), Math.max(...heights)];
  const room = 0.06 * (high - low || 10);
  return [low - room, high + room];
}

function paintLevel(plot: uPlot, level: number): void {
  const { ctx, bbox } = plot;
  const height = plot.valToPos(level, "y", true);
  ctx.save();
  ctx.beginPath();
  ctx.moveTo(bbox.left, height);
  ctx.lineTo(bbox.left + bbox.width, height);
  ctx.setLineDash([5 * devicePixelRatio]);
  ctx.lineWidth = devicePixelRatio;
  ctx.strokeStyle = "#55636d";
  ctx.stroke();
  ctx.restore();
}

/** The band of a curve's error. */
function paintBand(plot: uPlot, x: number[], { values, error }: Curve, colour: string): void {
  if (!error) return;
  const { ctx, bbox } = plot;
  const edge = (sign: number): number[][] =>
    x.map((at, index) => [plot.valToPos(at, "x", true), plot.valToPos(values[index] + sign * error, "y", true)]);
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  ctx.clip();
  ctx.beginPath();
  for (const [across, up] of [...edge(1), ...edge(-1).reverse()]) ctx.lineTo(across, up);
  ctx.fillStyle = `${colour}33`;
  ctx.fill();
  ctx.restore();
}

export function Chart({
  x,
  xLabel,
  yLabel,
  curves,
  logarithmic,
  dated,
  marks,
  level,
  height = 220,
}: ChartProps): JSX.Element {
  const slot = useRef<HTMLDivElement>(null);
  const [width] = useSize(slot);
  useLayoutEffect(() => {
    if (!slot.current || !width) return;
    const value = (_: uPlot, raw: number | null): string =>
      raw === null ? "" : dated ? dateText(raw, (x[x.length - 1] - x[0]) / 500) : number(raw);
    const dots = (marks ?? x).length <= MOST_DOTS ? (marks ?? [...x.keys()]) : null;
    const lines = curves.map(({ name, error, bold }, index): uPlot.Series => {
      const stroke = COLOURS[index % COLOURS.length];
      const dash = index < COLOURS.length ? undefined : [6, 4];
      // Away from the pointer the legend shows the error alone.
      const idle = error === undefined ? "" : `± ${number(error, 2)}`;
      const value = (_: uPlot, raw: number | null): string => (raw === null ? idle : withError(raw, error));
      const points = { show: false, filter: () => dots, size: bold ? 7 : 5, fill: stroke };
      return { label: name, stroke, dash, width: bold ? 3 : 1.75, value, points };
    });
    const size = (_: uPlot, labels: string[] | null): number =>
      22 + 7 * Math.max(2, ...(labels ?? []).map(({ length }) => length));
    const options: uPlot.Options = {
      width,
      height,
      padding: [10, 18, 0, 0],
      scales: {
        x: { time: false, distr: logarithmic ? 3 : 1 },
        y: level === undefined ? {} : { range: (_, low, high) => rangeWith(level, low, high) },
      },
      axes: [
        { ...axis(xLabel), size: 30, space: 70, ...(dated && DATES) },
        { ...axis(yLabel), size },
      ],
      series: [{ label: xLabel, value }, ...lines],
      cursor: { y: false },
      hooks: {
        drawAxes: level === undefined ? [] : [(plot) => paintLevel(plot, level)],
        drawSeries: [(plot, series) => paintBand(plot, x, curves[series - 1], COLOURS[(series - 1) % COLOURS.length])],
      },
    };
    const data = curves.map(({ values }) => values.map((entry) => (Number.isFinite(entry) ? entry : null)));
    const plot = new uPlot(options, [x, ...data], slot.current);
    return () => plot.destroy();
  }, [x, xLabel, yLabel, curves, logarithmic, dated, marks, level, width, height]);
  return <div class="chart" ref={slot} role="img" aria-label={`${yLabel} against ${xLabel}`} />;
}
