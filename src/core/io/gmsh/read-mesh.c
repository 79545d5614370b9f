/* The sections of nodes and elements. */
#include "base/number.h"
#include "io/gmsh/file.h"

static const struct {
    int dimension, n_nodes;
} forms[] = {
    [WB_GMSH_POINT] = {0, 1},      [WB_GMSH_LINE] = {1, 2},        [WB_GMSH_TRIANGLE] = {2, 3},
    [WB_GMSH_QUADRANGLE] = {2, 4}, [WB_GMSH_TETRAHEDRON] = {3, 4}, [WB_GMSH_PYRAMID] = {3, 5},
    [WB_GMSH_PRISM] = {3, 6},      [WB_GMSH_HEXAHEDRON] = {3, 8},
};

int wb_gmsh_dimension(WbGmshType type)
{
    return forms[type].dimension;
}

/* Reads the start of either section, and makes room for its tags. Version 2.2 has no blocks. */
static bool start_section(WbGmshFile *file, WbGmshTags *tags, int numbers, int64_t *n_blocks,
                          int64_t *count)
{
    WbGmshScanner *scanner = &file->scanner;
    int64_t tag_bound = 0;
    if (tags->at != NULL) {
        return wb_reader_fail(scanner->reader, "this section comes twice; save the mesh as one");
    }
    bool read = file->version == 2
                    ? wb_gmsh_text_integer(scanner, count) &&
                          wb_gmsh_check_count(scanner, *count, numbers) &&
                          wb_gmsh_start_data(scanner)
                    : wb_gmsh_start_data(scanner) && wb_gmsh_count(scanner, n_blocks, 4) &&
                          wb_gmsh_count(scanner, count, numbers) &&
                          wb_gmsh_size(scanner, &tag_bound) && wb_gmsh_size(scanner, &tag_bound);
    if (!read) {
        return false;
    }
    tags->at = WB_NEW(WbGmshTag, *count);
    return tags->at != NULL || wb_reader_fail_memory(scanner->reader);
}

static bool check_block(WbGmshFile *file, int64_t size, int64_t room)
{
    return size <= room ||
           wb_reader_fail(file->scanner.reader, "a block holds more than its section's count");
}

static bool check_total(WbGmshFile *file, const WbGmshTags *tags, int64_t count)
{
    return tags->count == count ||
           wb_reader_fail(file->scanner.reader, "the section's count is %s, but it holds %s",
                          wb_grouped(count).text, wb_grouped(tags->count).text);
}

static bool read_tag(WbGmshFile *file, WbGmshTags *tags)
{
    int64_t tag = 0;
    if (!wb_gmsh_size(&file->scanner, &tag)) {
        return false;
    }
    wb_gmsh_tags_add(tags, tag);
    return true;
}

static bool read_place(WbGmshFile *file, WbIndex node)
{
    WbVec *place = &file->points->at[node];
    return wb_gmsh_coordinate(&file->scanner, &place->x) &&
           wb_gmsh_coordinate(&file->scanner, &place->y) &&
           wb_gmsh_coordinate(&file->scanner, &place->z);
}

/* In version 2.2: the node's entity, then its place on that if it is a curve or a surface. */
static bool skip_parameters(WbGmshScanner *scanner)
{
    int32_t dimension = 0;
    return wb_gmsh_int(scanner, &dimension) && wb_gmsh_skip_ints(scanner, 1) &&
           wb_gmsh_skip_doubles(scanner, dimension < 3 ? dimension : 0);
}

static bool read_node_block(WbGmshFile *file)
{
    WbGmshScanner *scanner = &file->scanner;
    const WbIndex first = file->node_tags.count;
    int32_t dimension = 0;
    int32_t parametric = 0;
    int64_t size = 0;
    bool going = wb_gmsh_int(scanner, &dimension) && wb_gmsh_skip_ints(scanner, 1) &&
                 wb_gmsh_int(scanner, &parametric) && wb_gmsh_size(scanner, &size) &&
                 check_block(file, size, file->points->count - first);
    for (WbIndex i = 0; going && i < size; i++) {
        going = read_tag(file, &file->node_tags);
    }
    for (WbIndex i = 0; going && i < size; i++) {
        going = read_place(file, first + i) &&
                wb_gmsh_skip_doubles(scanner, parametric != 0 ? dimension : 0);
    }
    return going;
}

static bool read_nodes(WbGmshFile *file, bool parametric)
{
    int64_t n_blocks = 0;
    int64_t count = 0;
    if (!start_section(file, &file->node_tags, 4, &n_blocks, &count)) {
        return false;
    }
    file->points = wb_points_new((WbIndex)count);
    if (file->points == NULL) {
        return wb_reader_fail_memory(file->scanner.reader);
    }
    bool going = true;
    for (WbIndex node = 0; going && file->version == 2 && node < count; node++) {
        going = read_tag(file, &file->node_tags) && read_place(file, node) &&
                (!parametric || skip_parameters(&file->scanner));
    }
    for (int64_t block = 0; going && block < n_blocks; block++) {
        going = read_node_block(file);
    }
    if (!going || !check_total(file, &file->node_tags, count)) {
        return false;
    }
    int64_t repeated = wb_gmsh_tags_sort(&file->node_tags);
    return repeated < 0 || wb_reader_fail(file->scanner.reader,
                                          "two nodes have the tag %" G_GINT64_FORMAT, repeated);
}

bool wb_gmsh_read_nodes(WbGmshFile *file)
{
    return read_nodes(file, false);
}

bool wb_gmsh_read_parametric_nodes(WbGmshFile *file)
{
    return read_nodes(file, true);
}

static bool read_type(WbGmshFile *file, int32_t *type)
{
    static const char *const second_order[] = {
        [8] = "3-node line",          [9] = "6-node triangle",     [10] = "9-node quadrangle",
        [11] = "10-node tetrahedron", [12] = "27-node hexahedron", [13] = "18-node prism",
        [14] = "14-node pyramid",     [16] = "8-node quadrangle",  [17] = "20-node hexahedron",
        [18] = "15-node prism",       [19] = "13-node pyramid",
    };
    static const char remedy[] = "mesh again with gmsh -order 1";
    WbReader *reader = file->scanner.reader;
    if (!wb_gmsh_int(&file->scanner, type)) {
        return false;
    }
    if ((size_t)*type < G_N_ELEMENTS(forms) && forms[*type].n_nodes > 0) {
        return true;
    }
    if ((size_t)*type < G_N_ELEMENTS(second_order) && second_order[*type] != NULL) {
        wb_reader_fail(reader, "a second-order element, the %s, is not read; %s",
                       second_order[*type], remedy);
    } else {
        wb_reader_fail(reader, "element type %d is of a higher order, or unknown; %s", *type,
                       remedy);
    }
    return false;
}

static bool read_element_nodes(WbGmshFile *file, int32_t type, WbIndex list)
{
    for (int i = 0; i < forms[type].n_nodes; i++) {
        int64_t tag = 0;
        if (!wb_gmsh_size(&file->scanner, &tag)) {
            return false;
        }
        WbIndex node = wb_gmsh_tags_find(&file->node_tags, tag);
        if (node < 0) {
            return wb_reader_fail(
                file->scanner.reader,
                "an element uses node %" G_GINT64_FORMAT ", which is not in $Nodes", tag);
        }
        wb_index_list_add(&file->elements.points, node);
    }
    wb_loops_close(&file->elements);
    wb_index_list_add(&file->types, type);
    wb_index_list_add(&file->element_lists, list);
    return true;
}

/* In version 2.2 an element has labels of its own, of which the first is its physical group. */
static bool read_labelled_element(WbGmshFile *file, int32_t type, int64_t n_labels)
{
    int32_t tag = 0;
    if (n_labels > 0 &&
        !(wb_gmsh_int(&file->scanner, &tag) && wb_gmsh_skip_ints(&file->scanner, n_labels - 1))) {
        return false;
    }
    if (tag == 0) {
        return read_element_nodes(file, type, 0);
    }
    const WbGmshGroup *group = wb_gmsh_group(file, forms[type].dimension, tag);
    return group != NULL && read_element_nodes(file, type, group->list);
}

/* One element of version 2.2 as text, or a run of them in binary. */
static bool read_element_run(WbGmshFile *file, int64_t room)
{
    WbGmshScanner *scanner = &file->scanner;
    int32_t type = 0;
    int64_t n_labels = 0;
    if (!scanner->binary) {
        return read_tag(file, &file->element_tags) && read_type(file, &type) &&
               wb_gmsh_count(scanner, &n_labels, 1) && read_labelled_element(file, type, n_labels);
    }
    int64_t size = 0;
    bool going = read_type(file, &type) && wb_gmsh_size(scanner, &size) &&
                 check_block(file, size, room) && wb_gmsh_count(scanner, &n_labels, 1);
    for (int64_t i = 0; going && i < size; i++) {
        going = read_tag(file, &file->element_tags) && read_labelled_element(file, type, n_labels);
    }
    return going;
}

static bool read_element_block(WbGmshFile *file, int64_t room)
{
    WbGmshScanner *scanner = &file->scanner;
    int32_t entity = 0;
    int32_t type = 0;
    int64_t size = 0;
    bool going = wb_gmsh_skip_ints(scanner, 1) && wb_gmsh_int(scanner, &entity) &&
                 read_type(file, &type) && wb_gmsh_size(scanner, &size) &&
                 check_block(file, size, room);
    WbIndex list = going ? wb_gmsh_entity_list(file, forms[type].dimension, entity) : 0;
    for (int64_t i = 0; going && i < size; i++) {
        going = read_tag(file, &file->element_tags) && read_element_nodes(file, type, list);
    }
    return going;
}

bool wb_gmsh_read_elements(WbGmshFile *file)
{
    WbGmshTags *tags = &file->element_tags;
    int64_t n_blocks = 0;
    int64_t count = 0;
    if (file->points == NULL) {
        return wb_reader_fail(file->scanner.reader, "$Nodes must come before $Elements");
    }
    bool going = start_section(file, tags, 2, &n_blocks, &count);
    while (going && file->version == 2 && tags->count < count) {
        going = read_element_run(file, count - tags->count);
    }
    for (int64_t block = 0; going && block < n_blocks; block++) {
        going = read_element_block(file, count - tags->count);
    }
    if (wb_loops_failed(&file->elements) || file->types.failed || file->element_lists.failed) {
        return wb_reader_fail_memory(file->scanner.reader);
    }
    return going && check_total(file, tags, count);
}
