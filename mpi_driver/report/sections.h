// The tables that the page shows just as the text formats do, and what the family tables share.
#pragma once

#include <cstddef>
#include <vector>

#include "document/document.h"
#include "report/report.h"
#include "report/scores.h"

namespace localsmt::batch {

Section estimate_section(const Study& study, Published published);
// None if no run has an objective value. At most `most_rows` instances are listed.
Document objective_sections(const Study& study, std::size_t most_rows);
// None if no host is known.
Document host_sections(const Study& study);

// Logic, class, family and instances.
std::vector<TableColumn> family_columns();
std::vector<TableCell> family_cells(const FamilyRow& row);
// Adds the paper's columns to a section that has a line for each of `rows`.
void add_published(Section& section, const Study& study, const std::vector<FamilyRow>& rows);

}  // namespace localsmt::batch
