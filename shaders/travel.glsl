// A move that lays nothing, as a dashed line of a fixed width on the screen.

uniform vec4 cut;    // where w is 1, the move ends here instead
uniform vec2 stroke; // the width in pixels, and the share of the line that is not gaps
uniform vec4 colour;

VARYING float dashes;

#ifdef VERTEX
layout(location = 0) in vec3 from;
layout(location = 1) in vec3 planned_to;

void main() {
  vec3 to = mix(planned_to, cut.xyz, cut.w);
  float end = float((gl_VertexID >> 1) & 1), across = float(gl_VertexID & 1) - 0.5;
  vec3 position = mix(from, to, end), side = unit(cross(to - from, eye - from));
  dashes = end * distance(from, to) / (pixel_at(from) * 6.0 * stroke.x);
  gl_Position = to_clip(position + side * across * stroke.x * pixel_at(position));
}
#else
void main() {
  fragment = vec4(colour.rgb, step(fract(dashes), stroke.y));
}
#endif
