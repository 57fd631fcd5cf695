#pragma once

#include "collectors/posted.hpp"
#include "core/http/message.hpp"

namespace foreload {

/// Reads `{"signal": "queue", "value": 3}`, with an optional `"unit"`, or a list of such objects.
/// Throws Error.
std::vector<PostedSample> parse_samples(std::string_view json);

/// `POST /v1/samples`. Throws Error for a wrong body.
Response post_samples(PostQueue& posts, const Request& request, Instant now);

}  // namespace foreload
