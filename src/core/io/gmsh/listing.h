/* A mesh as the elements and physical groups that its file will hold. */
#pragma once

#include "io/gmsh/types.h"
#include "mesh/loops.h"
#include "mesh/mesh.h"

typedef struct {
    int dimension;
    char *name;       /* one that the format can hold */
    const char *role; /* may be NULL */
} WbGmshListedGroup;

/* Start from {0}. The cells come first, in the mesh's order. */
typedef struct {
    GArray *groups; /* of WbGmshListedGroup; a group's tag is its place from 1 */
    WbLoops elements;
    WbIndexList types, tags;
    WbIndexList cells; /* whose values each element gets: a face has its owner's */
} WbGmshListing;

void wb_gmsh_listing_clear(WbGmshListing *listing);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(WbGmshListing, wb_gmsh_listing_clear)

/* Says in notices what is left out. The listing must not outlive the mesh. */
bool wb_gmsh_list(WbGmshListing *listing, const WbMesh *mesh, const WbJob *job, GError **error);

/* A name that can stand between quotes. The caller frees it. */
char *wb_gmsh_quotable(const char *name, const WbJob *job);
