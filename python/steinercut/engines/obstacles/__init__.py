"""Why a routing has no plan, in words that name what is at fault. Each check raises NoPlan."""
