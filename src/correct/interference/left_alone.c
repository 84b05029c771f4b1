#include "correct/interference/left_alone.h"

/* Compensation that adds only wear leaves the tool on its path. */
bool left_to_control(axis_set *beside, const machine_state *before, const operation *op, const settings *set)
{
    const cutter_compensation *given = &before->compensation;
    const bool is_compensated = given->side != SIDE_NONE &&
                                (given->has_radius || !(given->wear_only || set->input.wear_compensation));
    *beside = is_compensated ? plane_axes(given->flat) : *beside;
    const bool was_beside = *beside != 0;
    if (!is_compensated && (op->kind == OP_TOOL_CHANGE || op_has_place(op) ||
                            (op_is_move(op) && pose_moved(&before->position, &op->move.to) & *beside)))
        *beside = 0;
    return was_beside;
}

static bool is_thread(const recording *path, size_t index)
{
    return index < path->count && path->list[index].kind <= OP_ARC &&
           path->list[index].move.feed.mode == FEED_THREAD;
}

bool left_for_thread(const recording *path, size_t index)
{
    size_t near[2] = {index - 1, index + 1};
    while (near[0] < path->count && path->list[near[0]].kind > OP_HOLE)
        near[0]--;
    while (near[1] < path->count && path->list[near[1]].kind > OP_HOLE)
        near[1]++;
    return is_thread(path, index) || is_thread(path, near[0]) || is_thread(path, near[1]);
}
