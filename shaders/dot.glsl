VARYING vec2 at; // pixels from the middle
flat VARYING vec2 shape;
flat VARYING vec4 colour;

#ifdef VERTEX
layout(location = 0) in vec3 position;
layout(location = 1) in vec2 own_shape; // the radius in pixels, and 1 for a square
layout(location = 2) in vec4 own_colour;
layout(location = 3) in vec3 facing;

void main() {
  at = (vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0 - 1.0) * (own_shape.x + 1.0);
  if (dot(facing, eye - position) < 0.0)
    at = vec2(0.0);
  shape = own_shape;
  colour = own_colour;
  gl_Position = projection * (view * vec4(position, 1.0) + vec4(at * pixel_at(position), 0.0, 0.0));
}
#else
void main() {
  float inside = shape.x - mix(length(at), max(abs(at.x), abs(at.y)), shape.y);
  fragment = vec4(mix(colour.rgb, vec3(1.0), clamp(inside - 2.2, 0.0, 1.0) * step(4.0, shape.x)),
                  clamp(inside + 0.5, 0.0, 1.0));
}
#endif
