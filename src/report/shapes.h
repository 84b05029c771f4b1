/* The part, the fixtures, the stock and the tools, as a page's script takes them: small enough to draw. */
#ifndef REPORT_SHAPES_H
#define REPORT_SHAPES_H

#include "report/json.h"
#include "setup/models/scene.h"
#include "stock/stock.h"

/* `left` is the cut stock, or NULL. False if memory runs out. */
bool shapes_write_scene(const scene *setup, const stock *left, json *out);
/* The outline of each piece: half of it for a tool that turns, and Z and X for an insert. */
void shapes_write_tool(const tool *sizes, bool is_lathe, json *out);

#endif
