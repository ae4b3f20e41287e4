// The program's memory: huge pages where the system has them, and an exception wherever memory runs out.
#pragma once

namespace probant::cli {

void prepare_heap();

}  // namespace probant::cli
