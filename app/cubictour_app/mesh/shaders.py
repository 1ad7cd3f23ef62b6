"""The GLSL that draws the whole picture in one pass over the triangles.

Every line is painted by the triangle that it lies on, from the pixel's barycentric coordinates. So lines never fight
the surface for depth, and are smooth and of any width on any driver. The text is both GLSL 1.20 and GLSL ES 1.00.
PAINTED before it adds the model's own colours and textures, and FLAGGED the flags. A plain picture pays for neither.
"""

from .flags import Flag
from .links import Link
from .route import NO_SIDE

DESKTOP = "#version 120\n"
EMBEDDED = "#version 100\n#extension GL_OES_standard_derivatives : enable\nprecision highp float;\n"
PAINTED = "#define PAINTED\n"
FLAGGED = "#define FLAGGED\n"

_CODES = {**Link.__members__, **Flag.__members__, "NO_SIDE": NO_SIDE}
_SHARED = "".join(f"#define {name} {value}.0\n" for name, value in _CODES.items())
_SHARED += """
varying vec3 seen;        // the position as the camera sees it
varying vec3 weights;     // barycentric; side k runs from corner k to corner k + 1
varying vec3 way;         // the side in, the side out, and 1 if split
varying vec4 link;        // a Link for each side, and the triangle's flags
varying vec2 progress;    // triangles until the head of the growing strip, at most 2; the place on the ramp
#ifdef PAINTED
varying vec2 spot;        // on the image
varying vec3 dye;
#endif
"""

VERTEX = (
    _SHARED
    + """
attribute vec3 position;
attribute vec2 place;
attribute vec4 passage;   // bytes: the way, then the number of this corner
attribute vec4 links;     // bytes
#ifdef PAINTED
attribute vec2 uv;
attribute vec4 tint;
#endif
uniform mat4 view, projection;
uniform float shown;

void main() {
    vec4 bytes = floor(passage * 255.0 + 0.5);
    seen = (view * vec4(position, 1.0)).xyz;
    weights = vec3(equal(vec3(bytes.w), vec3(0.0, 1.0, 2.0)));
    way = bytes.xyz;
    link = floor(links * 255.0 + 0.5);
    progress = vec2(clamp(shown - place.x, 0.0, 2.0), place.y);
    gl_Position = projection * vec4(seen, 1.0);
#ifdef FLAGGED
    if (link.w >= HIDDEN) gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
#endif
#ifdef PAINTED
    spot = vec2(uv.x, 1.0 - uv.y);
    dye = tint.rgb;
#endif
}
"""
)

FRAGMENT = (
    _SHARED
    + """
uniform float show_curve, show_colours, show_wireframe, show_dual, show_added;  // each 0 or 1
uniform float growing;        // 1 while the strip is shown in part
uniform float picked;         // 1 in a second pass, over the picked triangle alone
uniform vec3 ring;            // the middle of the picked side as the camera sees it, or the camera's own place
uniform float pixel;          // device pixels in a logical one
uniform float focal;          // logical pixels in a unit of length, at depth 1
uniform float typical_edge;
uniform vec3 clay, ink, tour, forced, forbidden, added, dropped, problem, selection, seam, canvas;
#ifdef PAINTED
uniform sampler2D image;
uniform float textured;       // 0 for triangles that have no image
#endif

const vec3 CENTRE = vec3(1.0 / 3.0);
mat2 to_screen;               // from a step in weights.yz to logical pixels
vec3 colour;

vec3 corner(float k) { return vec3(lessThan(abs(vec3(mod(k + 0.5, 3.0)) - vec3(0.5, 1.5, 2.5)), vec3(0.5))); }
vec3 middle(float side) { return (corner(side) + corner(side + 1.0)) / 2.0; }
vec2 offset(vec3 point) { return to_screen * (point - weights).yz; }
bool is(float value, float code) { return abs(value - code) < 0.5; }
bool has(float flag) { return mod(link.w + 0.5, 2.0 * flag) > flag; }

float from_segment(vec3 start, vec3 end) {
    vec2 a = offset(start), along = offset(end) - a;
    return length(a + along * clamp(-dot(a, along) / max(dot(along, along), 1e-9), 0.0, 1.0));
}

// Paint what is within `reach` pixels of a shape that is `away` pixels away.
void paint(vec3 paint_colour, float away, float reach, float opacity) {
    float cover = clamp((reach - away) * pixel + 0.5, 0.0, min(1.0, 2.0 * reach * pixel));
    colour = mix(colour, paint_colour, opacity * cover);
}

// Light enough for the dark curve, and ever lighter, so that it reads in grey too.
vec3 ramp(float t) {
    vec3 shade = mix(vec3(0.60, 0.52, 0.90), vec3(0.38, 0.68, 0.93), clamp(4.0 * t, 0.0, 1.0));
    shade = mix(shade, vec3(0.38, 0.82, 0.72), clamp(4.0 * t - 1.0, 0.0, 1.0));
    shade = mix(shade, vec3(0.72, 0.88, 0.45), clamp(4.0 * t - 2.0, 0.0, 1.0));
    return mix(shade, vec3(1.00, 0.86, 0.42), clamp(4.0 * t - 3.0, 0.0, 1.0));
}

// A soft key light above the left shoulder, a cool fill from the right, and a sky. They travel with the camera.
vec3 lit(vec3 paint_colour, vec3 normal) {
    vec3 key = normalize(vec3(-0.38, 0.50, 0.78));
    float facing = max(dot(normal, key) * 0.8 + 0.2, 0.0);
    vec3 light = vec3(0.76, 0.74, 0.70) * facing * facing
        + vec3(0.15, 0.17, 0.21) * max(dot(normal, vec3(0.80, -0.30, 0.52)), 0.0)
        + vec3(0.32, 0.33, 0.36) * (0.85 + 0.25 * normal.y);
    float sheen = 0.03 * pow(max(dot(normal, normalize(key - normalize(seen))), 0.0), 24.0);
    return sqrt(paint_colour * paint_colour * light + sheen);
}

// The strip turns about the corner between its two sides, on what is a circle in an equilateral triangle.
float from_curve(vec3 dx, vec3 dy) {
    float side_in = floor(way.x + 0.5), side_out = floor(way.y + 0.5);
    if (side_in == NO_SIDE || side_out == NO_SIDE || side_in == side_out) {
        float side = min(side_in, side_out);
        return from_segment(CENTRE, side == NO_SIDE ? CENTRE : middle(side));
    }
    float far_side = 3.0 - side_in - side_out;
    vec3 first = corner(far_side), second = corner(far_side + 1.0);
    float a = dot(weights, first), b = dot(weights, second), radius = sqrt(a * a + a * b + b * b);
    vec3 slope = ((2.0 * a + b) * first + (2.0 * b + a) * second) / max(2.0 * radius, 1e-6);
    return abs(radius - 0.5) / max(length(vec2(dot(slope, dx), dot(slope, dy))), 1e-9);
}

void paint_link(float side, float code, float reach, float detail) {
    if (is(code, NONE) || (is(code, FREE) && show_dual < 0.5)) return;
    float away = from_segment(CENTRE, middle(side)), bold = max(reach, 1.2);
    vec2 mark = abs(offset(middle(side)));
    float dash = step(mod(length(mark) + bold, 4.0 * bold), 2.2 * bold);
    if (is(code, FREE)) {
        paint(ink, min(away, length(offset(CENTRE)) - min(1.3 * reach, 2.4)), 0.65, 0.8 * detail);
    } else if (code > SHARE - 0.5) {
        float share = (code - SHARE) / (255.0 - SHARE);
        if (share < 0.004) paint(dropped, away, 0.7, dash);
        else paint(tour, away, bold * (0.15 + 1.4 * share * share), 0.35 + 0.65 * share);
        if (share > 0.996) paint(vec3(1.0), away, 0.45 * bold, 1.0);
    } else if (is(code, DROPPED)) {
        paint(dropped, away, 0.6 * bold, dash);
    } else if (is(code, ADDED)) {
        paint(added, length(mark), 2.2 * bold, 1.0);
    } else if (is(code, PROBLEM)) {
        paint(problem, away, 1.5 * bold, 1.0);
    } else {
        float size = 2.6 * bold, square = max(mark.x, mark.y) - size;
        bool forces = is(code, FORCED);
        float badge = forces ? square + 0.25 * size : max(square, abs(mark.x - mark.y) * 0.707 - 0.6 * bold);
        paint(vec3(1.0), badge, 1.4, 1.0);
        paint(forces ? forced : forbidden, min(badge + 0.5, forces ? away - 0.6 * bold : 1e6), 0.5, 1.0);
    }
}

// The start of a path has an arrow, its end a ringed dot, and a missed triangle a minus.
void paint_flags(vec3 from_sides, float from_edge, float size) {
    vec2 point = -offset(CENTRE);
    float radius = clamp(0.3 * size, 4.0, 15.0), away = length(point);
    if (has(START) || has(END)) {
        float arrow = max(-point.x, 0.5 * point.x + 0.866 * abs(point.y)) - 0.28 * radius;
        float target = min(away - 0.22 * radius, abs(away - 0.6 * radius) - 0.08 * radius);
        paint(tour, 0.0, 1.0, 0.75);
        paint(vec3(1.0), away, radius + 1.2, 1.0);
        paint(ink, away, radius, 1.0);
        paint(vec3(1.0), has(START) ? arrow : target, 0.5, 1.0);
    } else if (has(MISSED)) {
        paint(dropped, 0.0, 1.0, 0.8);
        paint(ink, from_edge, 0.5, 0.4);
        paint(vec3(1.0), max(abs(point.x) - 0.4 * radius, abs(point.y)), 0.1 * radius, smoothstep(8.0, 16.0, size));
    }
    vec3 from_seams = from_sides + 1e6 * vec3(!has(1.0), !has(2.0), !has(4.0));
    paint(seam, min(from_seams.x, min(from_seams.y, from_seams.z)), clamp(0.1 * size, 0.9, 1.8), 1.0);
    if (has(FADED)) colour = mix(colour, canvas, 0.8);
}

void main() {
    vec3 dx = dFdx(weights) * pixel, dy = dFdy(weights) * pixel;
    float area = dx.y * dy.z - dx.z * dy.y;
    to_screen = mat2(dy.z, -dx.z, -dy.y, dx.y) / (abs(area) < 1e-20 ? 1e-20 : area);
    vec3 heights = inversesqrt(max(dx * dx + dy * dy, 1e-20));
    vec3 from_sides = (weights * heights).zxy;
    float from_edge = min(from_sides.x, min(from_sides.y, from_sides.z));
    float thinness = min(heights.x, min(heights.y, heights.z));
    float size = min(typical_edge * focal / -seen.z, 4.0 * thinness);
    float detail = smoothstep(1.5, 7.0, size);  // Lines fade where they would only darken the surface.
    float reach = min(0.075 * size, 1.0 + 0.02 * min(size, 100.0));
    vec3 normal = normalize(cross(normalize(dFdx(seen)), normalize(dFdy(seen))));

    bool reached = progress.x > 0.5, head = growing > 0.5 && is(progress.x, 1.0);
    colour = reached && show_colours > 0.5 ? ramp(progress.y) : clay;
#ifdef PAINTED
    vec3 own = dye * mix(vec3(1.0), texture2D(image, spot).rgb, textured);
    colour = reached && show_colours > 0.5 ? mix(own, colour, 0.55) : own;
#endif
    if (head) colour = mix(colour, selection, 0.85);
    if (way.z * show_added > 0.5) {
        float stripe = step(mod((gl_FragCoord.x + gl_FragCoord.y) / pixel, 9.0), 4.5);
        colour = mix(problem, vec3(1.0), 0.6 * stripe * detail);
    }
    colour = mix(colour, vec3(1.0), 0.6 * picked);
    if (!gl_FrontFacing) colour = mix(colour, vec3(0.45, 0.42, 0.44), 0.35);
    paint(ink, from_edge, 0.5, 0.34 * smoothstep(2.0, 20.0, size) * show_wireframe);
    if (reached && show_curve > 0.5) {
        float away = from_curve(dx, dy);
        if (max(way.x, way.y) > NO_SIDE - 0.5) away = min(away, length(offset(CENTRE)) - reach);
#ifdef PAINTED
        paint(vec3(1.0), away, 1.5 * reach, 0.55 * detail);  // so that it stands off a dark texture
#endif
        paint(show_colours > 0.5 ? ink : tour, away, reach, 0.92 * detail);
    }
    colour = lit(colour, normal);
    if (show_dual > 0.5 || max(link.x, max(link.y, link.z)) > FREE + 0.5) {
        paint_link(0.0, link.x, reach, detail);
        paint_link(1.0, link.y, reach, detail);
        paint_link(2.0, link.z, reach, detail);
    }
#ifdef FLAGGED
    if (link.w > 0.5) paint_flags(from_sides, from_edge, size);
#endif
    paint(selection, from_edge, 2.5, picked);
    float from_ring = abs(distance(seen, ring) * focal / -seen.z - clamp(0.2 * size, 11.0, 18.0));
    paint(ink, from_ring, 2.4, 1.0);
    paint(selection, from_ring, 1.4, 1.0);
    gl_FragColor = vec4(colour, 1.0);
}
"""
)
