// Edges are drawn here rather than as lines: they need no wide-line support, they are smooth, the
// diagonals of triangles never show, and each family of edges fades by its own spacing.

uniform sampler2D colour_map;
uniform vec4 plain_colour;     // where there is no value; its alpha is every fragment's
uniform vec4 edge_colour;      // with alpha 0, edges are a darker shade of the face
uniform float edge_strength;
uniform float pixel_size;      // device pixels in one of the widget's
uniform float footprint_alpha; // multiplies the alpha inside the footprint
uniform float lighting;        // 0 shows the colours exactly as the legend has them

in vec4 edges;
in vec4 surface;
in float coloured;

out vec4 fragment;

void main()
{
    vec3 mapped = texture(colour_map, vec2((surface.z * 255.0 + 0.5) / 256.0, 0.5)).rgb;
    vec3 colour = mix(plain_colour.rgb, mapped, coloured);
    colour *= mix(1.0, gl_FrontFacing ? surface.x : surface.y, lighting);

    vec4 across = dFdx(edges);
    vec4 down = dFdy(edges);
    vec4 spacing = inversesqrt(across * across + down * down + 1e-12); // in device pixels
    vec4 lines = clamp(0.45 * pixel_size + 0.5 - edges * spacing, 0.0, 1.0);
    lines *= 0.5 * (smoothstep(1.3, 3.2, spacing / pixel_size) + smoothstep(1.3, 9.0, spacing / pixel_size));
    float line = edge_strength * max(max(lines.x, lines.y), max(lines.z, lines.w));

    colour = mix(colour, mix(colour * 0.2, edge_colour.rgb, step(0.001, edge_colour.a)), line);
    float alpha = max(plain_colour.a, line * edge_colour.a);
    fragment = vec4(colour, surface.w > 0.0 ? alpha * footprint_alpha : alpha);
    if (fragment.a == 0.0) {
        discard;
    }
}
