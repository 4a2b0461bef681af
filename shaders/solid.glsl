uniform mat3 linear;
uniform vec3 offset;
uniform vec4 colour;
uniform float highlight;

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
  fragment = vec4(lit(colour.rgb, facing) * foot + highlight * (0.05 + 0.35 * rim * rim * rim), 1.0);
}
#endif
