uniform vec4 placement; // x, y, and the cosine and sine of the turn
uniform vec4 colour;

#ifdef VERTEX
layout(location = 0) in vec3 own;

void main() {
  vec3 at = vec3(placement.xy + placement.z * own.xy + placement.w * vec2(-own.y, own.x), own.z);
  // Toward the eye, or the part's own triangles would show through.
  gl_Position = to_clip(at + unit(eye - at) * 0.5 * pixel_at(at));
}
#else
void main() {
  bool stripe = fract((gl_FragCoord.x + gl_FragCoord.y) / 8.0) < 0.3;
  fragment = vec4(colour.rgb, stripe ? 0.8 : 0.4);
}
#endif
