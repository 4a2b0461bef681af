// A disc or a diamond with a dark rim, which faces the camera just in front of its bead.

uniform vec4 colour;
uniform float roundness;

VARYING vec2 at;

#ifdef VERTEX
layout(location = 0) in vec3 position;

void main() {
  at = vec2(gl_VertexID & 1, (gl_VertexID >> 1) & 1) * 2.0 - 1.0;
  float pixel = pixel_at(position);
  float radius = clamp(0.3, 2.5 * pixel, 6.0 * pixel) * (1.3 - 0.3 * roundness);
  vec3 centre = position - vec3(0.0, 0.0, 0.1) + unit(eye - position) * (0.6 + 0.2 * roundness);
  gl_Position = projection * (view * vec4(centre, 1.0) + vec4(at * radius, 0.0, 0.0));
}
#else
void main() {
  float away = mix(abs(at.x) + abs(at.y), length(at), roundness);
  if (away > 1.0)
    discard;
  fragment = vec4(colour.rgb * mix(1.0, 0.35, smoothstep(0.6, 0.95, away)), 1.0);
}
#endif
