// Precedes every shader. Each file holds both stages: VERTEX is defined for the first, and
// VARYING is "out" there and "in" in the second. Positions are in mm on the bed.

uniform mat4 view, projection;
uniform vec3 eye;
uniform float pixel_size; // where the clip position's w is 1: at a depth of 1 mm, or without perspective anywhere

#ifndef VERTEX
out vec4 fragment;
#endif

vec4 to_clip(vec3 position) {
  return projection * (view * vec4(position, 1.0));
}

float pixel_at(vec3 position) {
  return abs(to_clip(position).w) * pixel_size;
}

vec3 unit(vec3 vector) {
  return vector * inversesqrt(max(dot(vector, vector), 1e-20));
}

// The sky from above, and two lamps that turn with the camera.
vec3 lit(vec3 colour, vec3 normal) {
  vec3 seen = mat3(view) * normal;
  float key = max(dot(seen, vec3(-0.45, 0.55, 0.70)), 0.0);
  float fill = max(dot(seen, vec3(0.80, -0.10, 0.59)), 0.0);
  float gloss = max(dot(seen, vec3(-0.244, 0.298, 0.923)), 0.0);
  gloss *= gloss;
  gloss *= gloss;
  gloss *= gloss;
  gloss *= gloss;
  return colour * (0.44 + 0.09 * normal.z + 0.52 * key + 0.17 * fill) + 0.13 * gloss * gloss;
}
