/* Puts a layer's lines in order and joins them with travels. */
#pragma once

#include "slice/lam-island.h"
#include "slice/lam-sliced-part.h"

/* Fills in the number, start, body and exit of @layer from an array of LamIsland. It starts near
 * @at and leaves its end there. With nothing to print, the body is empty. */
void lam_layer_route(LamLayer *layer, const GPtrArray *islands, const LamLayerStyle *style,
                     LamPoint *at);

/* Adds the link from the layer @below. */
void lam_layer_link(LamLayer *layer, const LamLayer *below, const LamLayerStyle *style);
