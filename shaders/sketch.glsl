uniform vec4 clip;

VARYING vec4 colour;
VARYING vec3 at; // x, y, and the distance along a dashed line

#ifdef VERTEX
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 along;
layout(location = 2) in vec4 own_colour;
layout(location = 3) in vec2 stroke; // pixels to the side, and mm along

void main() {
  vec3 side = unit(cross(along, eye - position));
  // Signed, so that a line that passes behind the camera keeps its width.
  float pixel = to_clip(position).w * pixel_size;
  colour = own_colour;
  at = vec3(position.xy, stroke.y);
  gl_Position = to_clip(position + side * stroke.x * pixel);
}
#else
void main() {
  if (any(lessThan(at.xy, clip.xy)) || any(greaterThan(at.xy, clip.zw)) || fract(at.z / 4.0 + 0.01) > 0.6)
    discard;
  fragment = colour;
}
#endif
