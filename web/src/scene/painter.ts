// Draws surfaces and lines with three.js. The page fetches this file only for a 3D result.
// It imports nothing but types from the rest, so that the two bundles share no third.

import {
  BufferAttribute,
  BufferGeometry,
  ColorManagement,
  DataTexture,
  DirectionalLight,
  DoubleSide,
  Group,
  HemisphereLight,
  LinearSRGBColorSpace,
  type Material,
  Mesh,
  MeshBasicMaterial,
  MeshLambertMaterial,
  OrthographicCamera,
  Plane,
  Raycaster,
  Scene,
  Vector2,
  Vector3,
  WebGLRenderer,
} from "three";
import { LineMaterial } from "three/addons/lines/LineMaterial.js";
import { LineSegments2 } from "three/addons/lines/LineSegments2.js";
import { LineSegmentsGeometry } from "three/addons/lines/LineSegmentsGeometry.js";
import type { Point } from "../case/curves";
import type { Box } from "../case/layout";
import type { Pixel } from "../plane/view";
import type { OrbitView } from "./orbit";

export interface Surface {
  /** Three coordinates per vertex. */
  points: ArrayLike<number>;
  triangles: ArrayLike<number>;
  /** Among surfaces that lie in one plane, the lowest shows. Lines have 0. */
  rank: number;
  /** Each vertex's place in the palette, from 0 to 1, or NaN for none. Or else one colour, to be seen through. */
  paint: { shares: Float64Array; palette: Uint32Array } | { colour: string; opacity: number };
}

export interface Stroke {
  lines: Point[][];
  colour: string;
  /** In pixels. */
  width: number;
  /** Its opacity where a surface hides it. */
  ghost?: number;
}

export type Shape = Surface | Stroke;

/** A shape is sent to the graphics card once, and stays while it is the same object. */
export interface Layer {
  shape: Shape;
  within: Box;
}

export interface Hit {
  surface: Surface;
  point: Point;
  /** The triangle's vertices, and their weights at the point. */
  corners: number[];
  weights: number[];
}

type Drawable = Mesh<BufferGeometry, Material>;

/** The bytes of the grey that stands for no value. */
const NO_VALUE = 0xff_d0_cb_c6;

// Colours pass through unchanged, so that a surface shows those of its colour bar.
ColorManagement.enabled = false;

export class Painter {
  private readonly renderer: WebGLRenderer;
  private readonly scene = new Scene();
  private readonly model = new Group();
  private readonly camera = new OrthographicCamera();
  private built = new Map<Shape, Drawable[]>();
  private last?: [OrbitView, Layer[]];

  /** WebGL has single precision, which is half a metre in map coordinates. So all points are taken from `origin`. */
  constructor(
    canvas: HTMLCanvasElement,
    private readonly origin: Point,
  ) {
    this.renderer = new WebGLRenderer({ canvas, alpha: true, antialias: true });
    this.renderer.outputColorSpace = LinearSRGBColorSpace;
    this.renderer.localClippingEnabled = true;
    const [sky, sun] = [new HemisphereLight("#fff", "#888", 1.8), new DirectionalLight("#fff", 2)];
    sky.position.set(0, 0, 1);
    sun.position.set(-1, 1, 1);
    this.scene.add(this.model, sky, sun);
    // A phone takes the context away from a tab that is out of sight.
    canvas.addEventListener("webglcontextrestored", () => this.last && this.draw(...this.last));
  }

  private local(points: ArrayLike<number>): Float32Array {
    return new Float32Array(points.length).map((_, index) => points[index] - this.origin[index % 3]);
  }

  private world(point: Point): Vector3 {
    return new Vector3().fromArray(point.map((at, axis) => at - this.origin[axis])).multiply(this.model.scale);
  }

  private surface({ points, triangles, rank, paint }: Surface): Drawable[] {
    const geometry = new BufferGeometry()
      .setAttribute("position", new BufferAttribute(this.local(points), 3))
      .setIndex(new BufferAttribute(Uint32Array.from(triangles), 1));
    const common = { side: DoubleSide, polygonOffset: true, polygonOffsetFactor: rank, polygonOffsetUnits: 8 * rank };
    if ("colour" in paint) {
      const { colour: color, opacity } = paint;
      const veil = { color, opacity, transparent: true, depthWrite: false, flatShading: true, forceSinglePass: true };
      return [new Mesh(geometry, new MeshLambertMaterial({ ...common, ...veil }))];
    }
    // The value is interpolated, and then looked up: blending the corners' colours would give some that mean nothing.
    const { shares, palette } = paint;
    const texels = new Uint32Array(2 * palette.length).fill(NO_VALUE);
    texels.set(palette);
    const map = new DataTexture(new Uint8Array(texels.buffer), palette.length, 2);
    map.needsUpdate = true;
    const places = new Float32Array(2 * shares.length);
    for (const [vertex, share] of shares.entries()) places.set(Number.isNaN(share) ? [0, 1] : [share, 0], 2 * vertex);
    geometry.setAttribute("uv", new BufferAttribute(places, 2));
    return [new Mesh(geometry, new MeshBasicMaterial({ ...common, map }))];
  }

  private stroke({ lines, colour: color, width: linewidth, ghost }: Stroke): Drawable[] {
    const ends = lines.flatMap((line) => line.slice(1).flatMap((end, index) => [...line[index], ...end]));
    if (!ends.length) return [];
    const geometry = new LineSegmentsGeometry().setPositions(this.local(ends));
    const materials = [new LineMaterial({ color, linewidth })];
    if (ghost)
      materials.push(new LineMaterial({ color, linewidth, opacity: ghost, transparent: true, depthTest: false }));
    return materials.map((material) => new LineSegments2(geometry, material));
  }

  private sides({ min, max }: Box): Plane[] {
    return [0, 1, 2].flatMap((axis) =>
      [min, max].map((corner) => {
        const inwards = new Vector3().setComponent(axis, corner === min ? 1 : -1);
        return new Plane().setFromNormalAndCoplanarPoint(inwards, this.world(corner));
      }),
    );
  }

  private aim(view: OrbitView, layers: Layer[]): void {
    const { camera } = this;
    const target = this.world(view.orbit.target);
    const [, up, towards] = view.basis.map((vector) => new Vector3().fromArray(vector));
    const spans = layers.map(({ within }) => [within.min, within.max].map((end) => this.world(end).distanceTo(target)));
    const reach = Math.max(...spans.map(([low, high]) => low + high));
    const [right, top] = [view.width, view.height].map((pixels) => pixels / 2 / view.orbit.scale);
    Object.assign(camera, { left: -right, right, bottom: -top, top, near: 0, far: 2 * reach, up });
    camera.position.copy(target).addScaledVector(towards, reach);
    camera.lookAt(target);
    camera.updateProjectionMatrix();
  }

  draw(view: OrbitView, layers: Layer[]): void {
    const before = this.built;
    this.built = new Map();
    this.model.clear().scale.setZ(view.exaggeration);
    for (const { shape, within } of layers) {
      const meshes = before.get(shape) ?? ("lines" in shape ? this.stroke(shape) : this.surface(shape));
      before.delete(shape);
      this.built.set(shape, meshes);
      for (const mesh of meshes) {
        mesh.material.clippingPlanes = this.sides(within);
        this.model.add(mesh);
      }
    }
    this.aim(view, layers);
    const { width, height } = this.last?.[0] ?? {};
    const density = Math.min(devicePixelRatio, 2);
    if (width !== view.width || height !== view.height || density !== this.renderer.getPixelRatio()) {
      this.renderer.setDrawingBufferSize(view.width, view.height, density);
    }
    this.renderer.render(this.scene, this.camera);
    this.last = [view, layers];
    // Only now, so that their successors have taken over the compiled shaders.
    release(before);
  }

  /** The nearest opaque surface under a pixel. */
  pick([x, y]: Pixel): Hit | undefined {
    if (!this.last) return undefined;
    const [view, layers] = this.last;
    const caster = new Raycaster();
    caster.setFromCamera(new Vector2((2 * x) / view.width - 1, 1 - (2 * y) / view.height), this.camera);
    let nearest: (Hit & { depth: number }) | undefined;
    for (const { shape: surface } of layers) {
      if ("lines" in surface || "colour" in surface.paint) continue;
      const [mesh] = this.built.get(surface) ?? [];
      for (const { distance, point, face, barycoord } of caster.intersectObject(mesh)) {
        const depth = distance + (0.01 * surface.rank) / view.orbit.scale;
        const clipped = mesh.material.clippingPlanes?.some((side) => side.distanceToPoint(point) < 0);
        if (!face || !barycoord || clipped || (nearest && nearest.depth <= depth)) continue;
        const place = point.divide(this.model.scale).add(new Vector3().fromArray(this.origin)).toArray();
        nearest = { surface, depth, point: place, corners: [face.a, face.b, face.c], weights: barycoord.toArray() };
      }
    }
    return nearest;
  }

  /** A page may hold only a few contexts. */
  dispose(): void {
    this.last = undefined;
    release(this.built);
    this.renderer.dispose();
    this.renderer.forceContextLoss();
  }
}

function release(built: Map<Shape, Drawable[]>): void {
  for (const { geometry, material } of [...built.values()].flat()) {
    if (material instanceof MeshBasicMaterial) material.map?.dispose();
    material.dispose();
    geometry.dispose();
  }
}
