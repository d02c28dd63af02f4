import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { View } from "../plane/view";
import { palette, type Scale, sharesOf } from "./colours";
import { rasterize } from "./raster";
import type { Section } from "./section";

interface PictureProps {
  view: View;
  section: Section;
  values: Float64Array;
  scale: Scale;
  /** It shows something other than what is now asked for. */
  stale: boolean;
}

export function Picture({ view, section, values, scale, stale }: PictureProps): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const density = Math.min(devicePixelRatio, 1.5);
  const [columns, rows] = [Math.round(view.width * density), Math.round(view.height * density)];
  useLayoutEffect(() => {
    const samples = rasterize(section, values, view, { origin: [0, 0], columns, rows, density });
    const image = new ImageData(columns, rows);
    const [pixels, colours] = [new Uint32Array(image.data.buffer), palette(scale)];
    const share = sharesOf(scale);
    for (let index = 0; index < samples.length; index++) {
      const shade = Math.round(255 * share(samples[index]));
      if (!Number.isNaN(shade)) pixels[index] = colours[Math.max(0, Math.min(255, shade))];
    }
    canvas.current?.getContext("2d")?.putImageData(image, 0, 0);
  }, [view, section, values, scale, density]);
  return <canvas ref={canvas} class={stale ? "picture stale" : "picture"} width={columns} height={rows} />;
}
