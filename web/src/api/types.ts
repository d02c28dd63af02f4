// The parts of the API's answers that the page reads. `api/openapi.json` has them in full.

export const STATUSES = ["queued", "running", "succeeded", "failed", "cancelled"] as const;
export type Status = (typeof STATUSES)[number];
export type Kind = "jobs" | "studies";

export interface Problem {
  status: number;
  title: string;
  detail?: string;
  errors?: { pointer: string; detail: string }[];
  line?: number;
  column?: number;
}

/** A crack from a data file: segments in 2D, triangles in 3D. */
export interface Outline {
  name: string;
  points: number[][];
  elements: number[][];
}

/** A region's boundary. In 3D its segments are where it meets the domain's sides. */
export interface RegionOutline {
  name: string;
  segments: number[][][];
  triangles: number[][][];
}

export interface Estimate {
  warnings: string[];
  unknowns: number;
  unknowns_range: [number, number];
  memory_bytes: number;
  disk_bytes: number;
  members?: number;
  outlines?: Outline[];
  region_outlines?: RegionOutline[];
}

/** What jobs and studies share. */
export interface Work {
  id: string;
  name: string | null;
  status: Status;
  progress: number;
  created_at: string;
  started_at: string | null;
  finished_at: string | null;
  error: string | null;
}

export interface Job extends Work {
  warnings: string[];
  study: string | null;
  /** Both are null on a given mesh, and `met` is until the job has succeeded. */
  tolerance: number | null;
  met: boolean | null;
  /** The first ten of its result's, with their units. Null until it has succeeded. */
  verdicts: Verdict[] | null;
  units: Units | null;
}

export interface Study extends Work {
  counts: Record<Status, number>;
  jobs: string[];
  table: Record<string, unknown>[];
  units?: Record<string, string>;
  /** Only in a convergence study: by column, one per row. */
  orders?: Record<string, (number | null)[]>;
  /** The rest only in an uncertainty study, once a draw is solved. These two are by crack, for each output. */
  failure_probability?: Record<string, number[]>;
  failure_probability_error?: Record<string, number[]>;
  /** These two are by column. */
  quantiles?: Record<string, Record<"p10" | "p50" | "p90", number | null>>;
  sensitivity?: Record<string, { parameter: string; share: number; correlation: number }[]>;
  warnings: string[];
}

export interface StoredFile {
  name: string;
  bytes: number | null;
}

export interface Units {
  length: string;
  pressure: string;
  time: string;
}

export type Norms = Record<string, number>;

/** The extreme over the whole run, between the outputs too. */
export interface Peak {
  value: number;
  time: number;
  position?: number[];
}

export interface Verdict {
  crack: string;
  first_failure_time: number | null;
  first_failure_date?: string;
  /** Only if its slip runs away. */
  instability_time?: number;
  instability_date?: string;
  peak_coulomb_stress: Peak;
  /** Whether its peak is within its error of 0. */
  marginal: boolean;
}

export interface CrackSummary {
  flow_across: number[];
  mean_opening: number[];
  mean_slip: number[];
  max_opening: number[];
  max_slip: number[];
  mean_normal_traction: number[];
  mean_shear_traction: number[];
  residuals: Norms;
  trimmed_residuals: Record<string, Norms>;
  max_coulomb_stress?: number[];
  slipping_fraction?: number[];
  first_failure_time?: number | null;
  peak_slip_rate?: Peak;
  seismic_moment?: number[];
  magnitude?: (number | null)[];
  pressure_to_slip?: number | null;
  /** These two only with growth. */
  length?: number[];
  first_growth_time?: number | null;
  instability_time?: number | null;
  tips?: { k_i: number[]; k_ii: number[] }[];
}

/** `result.json` */
export interface Summary {
  units: Units;
  times: number[];
  steady: boolean;
  /** Of a 2D domain. Rates, volumes, flows and moments are then totals. */
  thickness?: number;
  warnings: string[];
  /** In order of rank. Older results have neither these nor the peaks. */
  verdicts?: Verdict[];
  /** Only on a chosen mesh. `errors` is by JSON pointer. */
  accuracy?: { tolerance: number; met: boolean; passes: number; errors: Record<string, number | null> };
  probes: Record<
    string,
    { pressure: number[]; displacement: number[][]; stress: Record<string, number>[]; peak_pressure?: Peak }
  >;
  cracks: Record<string, CrackSummary>;
  wells: Record<string, { pressure: number[]; volume: number[]; rate?: number[]; peak_pressure?: Peak }>;
  /** Only where a simulator gives the pressure. The largest movements of the ground, at each output. */
  reservoir?: { max_subsidence: number[]; max_uplift: number[] };
  mass_balance: { injected: number[]; boundary_outflow: number[]; stored: number[]; relative_error: number };
  solver: { unknowns: number; integrator: string; solves: number; linear_residual: number; seconds: { total: number } };
}

/** At the point that is nearest to failure at each time. Tension is positive. */
export interface FaultHistory {
  max_coulomb_stress: number[];
  effective_normal_stress: number[];
  shear_stress: number[];
  coefficient: number;
  cohesion: number;
  /** The effective ones in situ. */
  principal_stresses: number[];
}

/** `histories.json`: curves between the outputs. Those of probes and wells are by the names of their CSV columns. */
export interface Histories {
  times: number[];
  probes: Record<string, Record<string, number[]>>;
  wells: Record<string, Record<string, number[]>>;
  cracks: Record<string, FaultHistory>;
}

/** An array of a VTU file. A scalar has one component, with an empty name. */
export interface Column {
  name: string;
  unit: string;
  components: string[];
}

/** `layout.json` */
export interface Contents {
  dimension: number;
  steady: boolean;
  units: Units;
  times: number[];
  /** With `time.start`. */
  start?: string;
  dates?: string[];
  field_columns: Column[];
  crack_columns: Column[];
  /** Cell data. Older results have neither this nor `regions`. */
  rock_columns?: Column[];
  regions?: { names: string[]; points: number[][]; elements: number[] };
  /** On a chosen mesh the lines bound the roots of its trees. */
  mesh: { lines: number[][]; levels?: number[] };
  cracks: { names: string[]; points: number[][]; crack_of_point: number[]; along: number[]; elements: number[] };
  /** Where cracks have grown: those of the outputs before `until`, whose mesh differs too. The others have `cracks`. */
  earlier?: { until: number; cracks: Contents["cracks"] }[];
  wells: Site[];
  probes: Site[];
}

/** A well or a probe: a position, a path, or with no radius a box's lowest and highest corner. */
export interface Site {
  name: string;
  points: number[][];
  radius: number | null;
}
