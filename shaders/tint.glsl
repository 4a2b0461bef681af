uniform mat3 linear;
uniform vec3 offset;
uniform vec4 colour, dots;
uniform vec4 plane; // only what lies above it shows, with a line along it; zero for none
VARYING vec3 at;

#ifdef VERTEX
layout(location = 0) in vec3 own_position;

void main() {
  at = linear * own_position + offset;
  gl_Position = to_clip(at);
}
#else
void main() {
  vec3 facing = unit(cross(dFdx(at), dFdy(at)) * 1e4);
  float height = dot(plane.xyz, at) - plane.w, pixel = fwidth(height);
  if (height < 0.0)
    discard;
  // Dots tell paint from a part of the same colour.
  float dotted = step(length(fract(gl_FragCoord.xy / 7.0) - 0.5), 0.19) * dots.a;
  fragment = vec4(mix(lit(colour.rgb, facing), dots.rgb, dotted), colour.a);
  if (height < 2.5 * pixel)
    fragment = vec4(colour.rgb * 0.8, min(1.0, 2.5 * colour.a));
}
#endif
