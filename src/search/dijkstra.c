/* Dijkstra's search with path counts (Brandes 2001), in O(arcs reached × log).
 *
 * An arc that is as good as any so far is only noted. Once all distances are final, one pass keeps
 * the arcs that still are, so a predecessor that was overtaken can never linger. */
#include "search/dag.h"

static void settle_all(bx_dag *dag, uint32_t pivot, const bx_arcs *out, double slack) {
    bx_heap heap = dag->heap;
    double *tentative = dag->tentative;
    uint32_t places = 0, noted = 0;
    tentative[pivot] = 0;
    bx_heap_raise(&heap, heap.size++, pivot, 0);
    while (heap.size > 0) {
        uint32_t row = bx_heap_pop(&heap), place = places++;
        double distance = tentative[row];
        dag->row[place] = row;
        dag->place[row] = place;
        dag->distance[place] = distance;
        tentative[row] = -1; /* no arc can tie with a settled row */
        for (uint32_t i = out->first[row], stop = out->first[row + 1]; i < stop; i++) {
            uint32_t head = out->head[i];
            double arrival = distance + out->length[i], best = tentative[head];
            dag->arc[noted] = (bx_dag_arc){place, head};
            dag->arrival[noted] = arrival;
            noted += arrival <= best * slack;
            if (arrival < best) {
                tentative[head] = arrival;
                __builtin_prefetch(&out->head[out->first[head]]);
                __builtin_prefetch(&out->length[out->first[head]]);
                bx_heap_raise(&heap, isinf(best) ? heap.size++ : heap.slot[head], head, arrival);
            }
        }
    }
    dag->places = places;
    dag->arcs = noted;
}

void bx_dijkstra(bx_dag *dag, uint32_t pivot, const bx_arcs *out) {
    double slack = 1 + dag->layout->tolerance;
    settle_all(dag, pivot, out, slack);
    uint32_t kept = 0;
    for (uint32_t i = 0, noted = dag->arcs; i < noted; i++) {
        bx_dag_arc arc = {dag->arc[i].tail, dag->place[dag->arc[i].head]};
        dag->arc[kept] = arc;
        kept += dag->arrival[i] <= dag->distance[arc.head] * slack;
    }
    dag->arcs = kept;
    for (uint32_t i = 0; i < kept; i++)
        dag->paths[dag->arc[i].head] += dag->paths[dag->arc[i].tail];
    for (uint32_t place = 0; place < dag->places; place++)
        dag->tentative[dag->row[place]] = INFINITY;
}
