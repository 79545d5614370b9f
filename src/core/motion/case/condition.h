/* What one patch does through time: a condition of pointDisplacement or pointMotionU. */
#pragma once

#include "motion/case/body.h"
#include "motion/case/function.h"
#include "motion/case/surface.h"
#include "motion/data/boundary-data.h"
#include "motion/motion.h"

/* Which of OpenFOAM's point fields some values belong to. */
typedef struct {
    bool velocity;
    int axis; /* of a component field, or -1 */
} WbPointField;

/* Such as pointMotionUx. A static string. */
const char *wb_point_field_name(WbPointField field);

typedef enum {
    WB_DRIVE_FUNCTION, /* the same value at every point */
    WB_DRIVE_VALUES,   /* each point's own, for all time */
    WB_DRIVE_SWING,    /* angle0 + amplitude sin(omega t) about an axis */
    WB_DRIVE_BODY,
    WB_DRIVE_SURFACE,
    WB_DRIVE_DATA,
    WB_DRIVE_RAMP, /* the terrain or the rigid motion, spread over the timeline */
} WbDrive;

typedef struct {
    WbRole role;
    char *type;    /* OpenFOAM's word */
    char *entries; /* the others, as text to write back; may be NULL */
    WbVec normal;  /* of fixedNormalSlip; else zero */

    WbIndexList points; /* of the patch, in OpenFOAM's order */
    WbIndex first;      /* its place among the boundary's displacements, if it is driven */

    WbDrive drive;
    WbPointField field; /* what its values are */
    WbFunction function;
    WbVec *values; /* [points.count] */
    struct {
        WbVec origin, axis;
        double angle0, amplitude, omega;
    } swing;
    WbBody *body;
    WbProjection *projection;
    WbBoundaryData *data;
    char *data_folder;
    struct {
        const WbRigid *rigid; /* or NULL, for `values` */
        double start, end;
    } ramp;
} WbCondition;

typedef struct {
    const WbFoamDictionary *entries;
    const WbMesh *mesh; /* must outlive the condition */
    WbIndex patch;
    WbPointField field;
    /* The entries are from that field's own file, where OpenFOAM takes even a type that is named a
     * displacement as the field's value. */
    bool literal;
    bool of_parts; /* the entries were merged from a decomposed case's, in the mesh's order */
    const char *case_folder;
    const char *data_folder; /* in place of inputFolderName; may be NULL */
} WbConditionSpec;

/* Fills a condition that has its `points` and is otherwise zeroed. It must not move in memory. */
bool wb_condition_read(WbCondition *condition, const WbConditionSpec *spec, const WbJob *job,
                       GError **error);
void wb_condition_clear(WbCondition *condition);

/* The value of one of its entries as text, or NULL. */
char *wb_condition_dup_entry(const WbCondition *condition, const char *key);

/* Whether a displacement depends on the one before it. */
bool wb_condition_remembers(const WbCondition *condition);

/* Takes a driven condition's displacements from `interval` before `time` to `time`. */
bool wb_condition_advance(const WbCondition *condition, const WbMesh *mesh, double time,
                          double interval, WbVec *displacements, const WbJob *job, GError **error);
