/* Dependencies are kept divided by the place's paths and, for linear scaling, by its distance.
 * The pass over the arcs then only adds, and since nothing is ever subtracted, a node that lies on
 * no path gets exactly 0. */
#include "search/dependency.h"

static inline double divisor_of(const bx_dag *dag, bx_scaling scaling, bool by_paths,
                                uint32_t place) {
    return (by_paths ? dag->paths[place] : 1) * (scaling.linear ? dag->distance[place] : 1);
}

static inline void seed(const bx_dag *dag, bx_scaling scaling, bool by_paths, bx_dependency *work) {
    work[0] = (bx_dependency){0};
    for (uint32_t place = 1; place < dag->places; place++) {
        double divisor = divisor_of(dag, scaling, by_paths, place);
        work[place] = (bx_dependency){bx_dag_weight(dag, place) / divisor, 0};
    }
}

static inline void credit(const bx_dag *dag, bx_scaling scaling, bool by_paths,
                          const bx_dependency *work, double *scores) {
    double factor = scaling.factor * bx_dag_weight(dag, 0);
    for (uint32_t place = 1; place < dag->places; place++) {
        double divisor = divisor_of(dag, scaling, by_paths, place);
        scores[dag->row[place]] += factor * (divisor * work[place].beyond);
    }
}

void bx_carry_back(const bx_dag *dag, bx_dependency *work) {
    const uint32_t *copies = dag->layout->copies;
    for (uint32_t i = dag->arcs; i-- > 0;) {
        __builtin_prefetch(&work[dag->arc[i >= BX_AHEAD ? i - BX_AHEAD : 0].head]);
        uint32_t tail = dag->arc[i].tail, head = dag->arc[i].head;
        double brought = work[head].own + work[head].beyond;
        if (copies)
            brought *= copies[dag->row[head]];
        work[tail].beyond += bx_dag_rescale(dag, brought, head, tail);
    }
}

void bx_add_dependencies(const bx_dag *dag, bx_scaling scaling, bx_dependency *work,
                         double *scores) {
    seed(dag, scaling, true, work);
    bx_carry_back(dag, work);
    credit(dag, scaling, true, work, scores);
}

void bx_add_tree_dependencies(const bx_dag *dag, const uint32_t *parent, bx_scaling scaling,
                              bx_dependency *work, double *scores) {
    seed(dag, scaling, false, work);
    for (uint32_t place = dag->places - 1; place > 0; place--)
        work[parent[place]].beyond += work[place].own + work[place].beyond;
    credit(dag, scaling, false, work, scores);
}
