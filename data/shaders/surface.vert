// Compiled as both "330 core" and "300 es": the program supplies the version line.

layout(location = 0) in vec3 original_position;
layout(location = 1) in vec3 deformed_position;
layout(location = 2) in vec3 original_normal;
layout(location = 3) in vec3 deformed_normal;
layout(location = 4) in float original_colour; // a place in the colour map, or -1 for none
layout(location = 5) in float deformed_colour;
layout(location = 6) in vec4 edge_distances;

uniform mat4 camera;
uniform vec3 stretch;
uniform float morph;
uniform vec3 key_light;
uniform vec3 head_light;
uniform vec4 footprint; // the mesh's low and high corners in plan

out float coloured;
out vec4 edges;
out vec4 surface; // the light on its front and on its back, its colour, and how far inside the footprint

void main()
{
    vec3 position = mix(original_position, deformed_position, morph);
    vec3 normal = normalize(mix(original_normal, deformed_normal, morph) / stretch + vec3(0.0, 0.0, 1e-20));
    gl_Position = camera * vec4(position * stretch, 1.0);

    // The key light wraps around, so that slopes in its shadow still show their shape.
    float key = dot(normal, key_light);
    float head = abs(dot(normal, head_light));
    vec2 light = 0.50 + 0.08 * head + 0.62 * vec2(key, -key);
    light = max(light, 0.58 + 0.12 * head + 0.14 * vec2(key, -key));

    // Where only one state has a value, its colour fades in.
    vec2 places = vec2(original_colour, deformed_colour);
    coloured = mix(step(0.0, places.x), step(0.0, places.y), morph);
    float colour = min(places.x, places.y) < 0.0 ? max(places.x, places.y) : mix(places.x, places.y, morph);
    vec2 inside = min(position.xy - footprint.xy, footprint.zw - position.xy);
    surface = vec4(light, colour, min(inside.x, inside.y));
    edges = edge_distances;
}
