let known: boolean | undefined;

/** Asked before the library is fetched, which is of no use without it. */
export function hasWebGL(): boolean {
  if (known === undefined) {
    const context = document.createElement("canvas").getContext("webgl2");
    context?.getExtension("WEBGL_lose_context")?.loseContext();
    known = context !== null;
  }
  return known;
}
