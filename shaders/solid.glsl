uniform mat3 linear;
uniform vec3 offset;
uniform vec4 colour;
uniform float highlight;
uniform float steepness; // a face overhangs if more than this of its normal points down

VARYING vec3 at, normal;

#ifdef VERTEX
layout(location = 0) in vec3 own_position;
layout(location = 1) in vec3 own_normal;

void main() {
  at = linear * own_position + offset;
  normal = unit(transpose(inverse(linear)) * own_normal);
  gl_Position = to_clip(at);
}
#else
void main() {
  vec3 facing = unit(gl_FrontFacing ? normal : -normal);
  float rim = 1.0 - abs(dot(facing, unit(eye - at)));
  // Less light reaches the foot of a part, which also sets it on the bed.
  float foot = facing.z < -0.9 ? 1.0 : 0.82 + 0.18 * smoothstep(0.0, 5.0, at.z);
  vec3 shade = lit(colour.rgb, facing) * foot;
  // Stripes tell an overhang from a part that is red for a fault, and need no colour vision.
  if (-facing.z > steepness && at.z > 0.1) {
    float stripe = step(0.5, fract((gl_FragCoord.x + gl_FragCoord.y) / 12.0));
    shade = mix(vec3(0.62, 0.07, 0.16), vec3(0.93, 0.27, 0.31), stripe);
  }
  fragment = vec4(shade + highlight * (0.05 + 0.35 * rim * rim * rim), 1.0);
}
#endif
