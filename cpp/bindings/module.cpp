#include "arrays.hpp"

PYBIND11_MODULE(_core, module) {
    steinercut::bindings::bind_graphs(module);
    steinercut::bindings::bind_separators(module);
    steinercut::bindings::bind_reductions(module);
    steinercut::bindings::bind_dynamic_program(module);
    steinercut::bindings::bind_tours(module);
    steinercut::bindings::bind_cycles(module);
    steinercut::bindings::bind_circuits(module);
    steinercut::bindings::bind_covering(module);
    steinercut::bindings::bind_rings(module);
    steinercut::bindings::bind_windows(module);
    steinercut::bindings::bind_fleet(module);
    steinercut::bindings::bind_pricing(module);
    steinercut::bindings::bind_ordered(module);
}
