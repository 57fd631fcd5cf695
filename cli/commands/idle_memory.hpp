#pragma once

// How the program keeps its resident memory down. The library leaves all this to its host.

namespace foreload {

/// From now on, a large block goes back to the system as soon as it is freed, as a scrape's does.
void return_large_blocks();

/// Gives up the heap's free pages, and unmaps the pages of code and constants. Those that are used
/// again come back from the page cache. So what only the start or a fit needed stops being
/// resident: symbol tables, the config's parser, the learned model, and libraries not in use.
void return_idle_pages();

}  // namespace foreload
