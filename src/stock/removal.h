/* Takes one leg of a tool's path through the stock: removes what the cutter cuts, and reports where shank or
 * holder meet material. */
#ifndef STOCK_REMOVAL_H
#define STOCK_REMOVAL_H

#include "setup/tools/assembly.h"
#include "stock/legs.h"
#include "stock/stock.h"

/* Each clash is replaced by one that is deeper. */
typedef struct {
    bool tests_cutter;              /* where it should meet nothing */
    bool only_tests;                /* nothing is taken out */
    clash pieces[PIECE_HOLDER + 1]; /* the last is for all steps of the holder */
    double stickout;
} stock_contact;

void removal_cut(stock *material, const assembly *cutter, const leg *part, stock_contact *met);

#endif
