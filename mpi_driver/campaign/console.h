// Standard error: messages, and below them at most one line that is drawn over and over.
#pragma once

#include <string_view>

namespace localsmt::batch {

// Names in `message` may hold any bytes.
void say(std::string_view message);
void warn(std::string_view message);

void draw_status_line(std::string_view line);
void clear_status_line();

// The columns of the terminal on which standard error ends up, through mpirun or not; 0 if there is none.
int terminal_width();

}  // namespace localsmt::batch
