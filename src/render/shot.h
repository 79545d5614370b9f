/* A scene as a view lays it out in a picture: its panes, their camera, and what is under a pixel.
 * Cheap to make for each frame. Pixels count from the top left. */
#pragma once

#include "scene.h"

typedef struct {
    double x, y, width, height;
    WbModelKind model;
    double morph;
} WbPane;

typedef struct {
    const WbScene *scene;
    const WbView *view;
    int n_panes;
    WbPane panes[2]; /* the last shows the current result */
    bool has_ghost;
    WbPane ghost;
    WbVec stretch; /* stage coordinates = stretch * local ones */
    WbBox bounds;  /* of all that is drawn, in stage coordinates */
    WbBox focus;   /* what the camera takes in until it is moved, likewise */
    WbCamera camera;
} WbShot;

/* Borrows the scene and the view. The view is the live one, which may be newer than the scene's. */
WbShot wb_shot_make(const WbScene *scene, const WbView *view, double width, double height);

WbVec wb_shot_stretch(const WbShot *shot, WbVec local);

/* The original is not marked with the cells that only go on to become invalid. */
bool wb_pane_shows_layer(const WbShot *shot, const WbPane *pane, WbLayerKind kind);

/* The pane that holds a pixel, or the nearest. */
const WbPane *wb_shot_pane_at(const WbShot *shot, double x, double y);

/* The pixel of a point in local coordinates. False if it is behind the eye. */
bool wb_shot_project(const WbShot *shot, const WbPane *pane, WbVec local, double *x, double *y);

typedef struct {
    WbIndex cell; /* or WB_NO_INDEX */
    WbIndex face; /* of that cell */
    WbModelKind model;
    WbVec place; /* in stage coordinates; level with the camera's target if nothing is hit */
} WbHit;

/* What is seen at a pixel. A highlight wins over what is in front of it, as it shows through. */
WbHit wb_shot_pick(const WbShot *shot, double x, double y);

/* The face of a 2-D mesh's outline that is nearest to a pixel, within `reach` pixels; or
 * WB_NO_INDEX. Such faces are seen edge on, and a wall's cells may be too thin to click. */
WbIndex wb_shot_outline_near(const WbShot *shot, double x, double y, double reach);
