#include "cli/forecast/grid.hpp"
#include "cli/resources/sources.hpp"
#include "collectors/query/inventory.hpp"
#include "core/runtime/parallel.hpp"
#include "core/text/encoding.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

bool has_ended_by(double now, const Trace& trace) {
  std::vector<Sample> last;
  for (auto each = trace.samples.rbegin(); each != trace.samples.rend() && last.size() < 20;
       ++each) {
    if (!std::isnan(each->value)) last.insert(last.begin(), *each);
  }
  return has_ended(Seconds(now - last.back().time), spacing_of(last).value_or(trace.step));
}

}  // namespace

ResourceName name_of(const Trace& trace) {
  std::string_view owner = trace.signal.name;
  if (!trace.field.empty() && owner.ends_with(trace.field)) owner.remove_suffix(trace.field.size());
  const std::string_view host =
      find_label(trace.signal.labels, "instance").value_or(trace.field.empty() ? "" : trim(owner));
  return {trace.name(), trace.name(), printable(host),
          trace.field.empty() ? trace.signal.name : trace.field};
}

Resource ResourceRequest::describe(const Trace& trace, std::optional<double> capacity) const {
  Resource made{.name = name_of(trace),
                .unit = trace.unit(),
                .kind = kind ? *kind : trace.kind().value_or(default_kind),
                .range = trace.range(),
                .limit = capacity ? std::optional(Limit{*capacity}) : std::nullopt,
                .history = {}};
  if (!capacity && limit) made.limit = limit->for_series(trace, log);
  if (made.limit && !made.limit->is_floor) made.limit->value *= made.share = share.value_or(1);
  return made;
}

void read_resources(std::span<const Trace> traces, const ResourceRequest& request) {
  Timeline timeline = timeline_of(traces);
  timeline.step = request.step.value_or(timeline.step_for(request.horizon));
  timeline.zone = request.zone;
  request.expect(traces.size());
  in_parallel(traces.size(), [&](std::size_t index) {
    const Trace& trace = traces[index];
    if (has_ended_by(timeline.now, trace))
      return request.left_out->add(LeftOut::ended, trace.name());
    std::optional<Resource> resource;
    try {
      const bool has_own = !request.limit && !std::isnan(trace.capacity);
      resource = request.describe(trace, has_own ? std::optional(trace.capacity) : std::nullopt);
      resource->history = PeakHistory::of(trace.samples, timeline, request.measure_of(*resource));
    } catch (const Error& error) {
      return request.left_out->add(fmt::format("cannot be planned ({})", error.what()),
                                   trace.name());
    }
    request.take(std::move(*resource));
  });
}

}  // namespace foreload
