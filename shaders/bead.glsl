// A move is one ribbon that faces the camera, shaded as if it were round.

uniform vec4 palette[33]; // for each key; one whose alpha is 0 is hidden
uniform vec4 tints[20];   // for each feature, with its share as alpha; below 0 it is hidden
uniform vec4 weights[2];  // of each LamBeadMeasure, the part and the filament, which add up to the key
uniform vec3 keys;        // what is added to that, the last key, and unless 0 the key for no wait
uniform vec3 heights;     // the range that shows, and the height under which it is greyed
uniform vec2 walls;       // the two features that are seen from the side
uniform vec4 cut;         // where w is 1, the move ends here instead
uniform float grooves;    // 1 for cuts, which lie in a surface and must show in front of it

flat VARYING vec3 middle_shade, upper_shade, lower_shade;
VARYING float at; // -1 to 1 across

#ifdef VERTEX
layout(location = 0) in vec3 from;
layout(location = 1) in vec3 planned_to;
layout(location = 2) in vec4 measures; // width and height in µm, feed and flow
layout(location = 3) in vec4 kind;     // fan, wait, feature, and part + 8 * filament

// Hidden if its alpha is under a half.
vec4 bead_colour() {
  float filament = floor(kind.w / 8.0);
  float key = dot(measures, weights[0]) + dot(vec4(kind.xy, kind.w - 8.0 * filament, filament), weights[1]);
  key = kind.y == 0.0 && keys.z > 0.0 ? keys.z : clamp(key + keys.x, 0.0, keys.y);
  vec4 tint = tints[int(kind.z)];
  vec4 keyed = mix(palette[int(key)], palette[int(key) + 1], fract(key));
  return vec4(mix(keyed.rgb, tint.rgb, tint.a), tint.a == 1.0 ? 1.0 : keyed.a * step(0.0, tint.a));
}

void main() {
  vec3 to = mix(planned_to, cut.xyz, cut.w);
  float end = float((gl_VertexID >> 1) & 1);
  at = float(gl_VertexID & 1) * 2.0 - 1.0;
  vec3 position = mix(from, to, end), along = unit(to - from), toward = unit(eye - from);
  vec3 side = unit(cross(along, toward)), facing = cross(side, along);
  float pixel = pixel_at(from);
  vec4 colour = bead_colour();
  colour.rgb = mix(colour.rgb, vec3(0.62, 0.66, 0.72), planned_to.z < heights.z ? 0.88 : 0.0);

  if (grooves > 0.0) {
    float radius = max(measures.x * 0.0005, 0.9 * pixel);
    position += side * at * radius + along * (end - 0.5) * radius + toward * (2.0 * radius + 0.3);
    middle_shade = colour.rgb;
    upper_shade = lower_shade = 0.7 * middle_shade;
  } else {
    vec2 radii = max(measures.xy, 50.0) * 0.0005;
    float radius = length(radii * vec2(length(side.xy), side.z));
    position += side * at * radius * 1.08 + along * (end - 0.5) * radii.x;
    position.z -= radii.y;

    // Beads too thin to tell apart shade as the wall they make, which avoids moiré.
    bool upright = kind.z == walls.x || kind.z == walls.y;
    float from_above = toward.z * toward.z;
    from_above *= from_above;
    from_above *= from_above;
    // Half the way to the next bead as it shows: that above for a wall, and else that beside it.
    vec2 half_steps = radii * vec2(length(side.xy), abs(side.z));
    float half_step = upright ? mix(half_steps.y, radius, from_above) : half_steps.x;
    float relief = smoothstep(0.3, 1.1, half_step / pixel);
    vec3 wall = unit(vec3(along.y, -along.x, 0.0));
    wall *= sign(dot(wall, facing));
    vec3 sheet = upright ? unit(wall + (0.15 + 2.0 * from_above) * facing) : unit(facing + vec3(0.0, 0.0, 6.0 * facing.z));
    vec3 normal = unit(mix(sheet, facing, relief * 0.35));
    // Neighbours in a fill run opposite ways, so this parts them where grooves are too fine to.
    float way = upright ? 0.0 : sign(dot(along.xy, vec2(0.96, 0.28))) * smoothstep(0.2, 0.5, radius / pixel);
    colour.rgb *= (upright ? 1.12 : 1.02) + 0.08 * relief + 0.05 * way;
    float groove = 1.0 - 0.5 * relief;
    middle_shade = lit(colour.rgb, normal);
    upper_shade = lit(colour.rgb, unit(normal + 1.5 * relief * side)) * groove;
    lower_shade = lit(colour.rgb, unit(normal - 1.5 * relief * side)) * groove;
  }
  bool shows = planned_to.z >= heights.x && planned_to.z <= heights.y && colour.a >= 0.5;
  gl_Position = shows ? to_clip(position) : vec4(2.0, 2.0, 2.0, 1.0);
}
#else
void main() {
  fragment = vec4(mix(middle_shade, at > 0.0 ? upper_shade : lower_shade, min(at * at, 1.0)), 1.0);
}
#endif
