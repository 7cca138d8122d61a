#pragma once

#include <span>
#include <string>

#include "library/models/weighting.h"

namespace bj {

/// Builds the projection and the weights of a component into its clauses, so that a canonical form
/// and a symmetry have to respect them.
///
/// Each role that a literal has here, which is to be hidden or to have a factor other than 1, gets
/// a new variable, its mark. A binary clause joins the literal to the mark. The marks are chained
/// in the order of the roles, from a unit clause on. A component has no unit clause of its own, so
/// no renaming can confuse one mark with another, or with a variable of the component.
///
/// Variable i of `component` is `variables[i]` of `weights`. Returns the roles in order, as text:
/// two components have the same count if that text is the same and a renaming makes their marked
/// clauses the same. If no literal has a role, the text is empty and nothing is added.
std::string mark_roles(cnf& component, std::span<const variable> variables,
                       const weighting& weights, watchdog& guard);

}  // namespace bj
