// JMeter's results: CSV with or without its header, or XML. Times are in milliseconds.
//
//   timeStamp,elapsed,label,responseCode,responseMessage,threadName,dataType,success
//   1732006800059,188,Home,200,OK,Users 1-1,text,true

#include <array>

#include "cli/reader/formats/formats.hpp"
#include "cli/reader/formats/job_logs.hpp"
#include "cli/reader/xml.hpp"

namespace foreload {
namespace {

/// Only the outermost samples: those within are the redirects and pictures of one page.
EachRecord xml_samples(const Document& document) {
  return [&document](const std::function<void(const Record&)>& use) {
    Record record{{"timestamp", "elapsed", "label", "success", "latency"}};
    int depth = 0;
    const auto open = [&](std::string_view element, const XmlAttributes& sample) {
      if (++depth != 2 || !is_one_of(element, {"httpSample", "sample"})) return;
      record.cells = {sample["ts"], sample["t"], sample["lb"], sample["s"], sample["lt"]};
      use(record);
    };
    TextCursor cursor(document.source);
    try {
      parse_xml([&](std::string& piece) { return cursor.append_to(piece); },
                {open, [&](auto, auto) { --depth; }}, "UTF-8");
    } catch (const Error& error) {
      throw Error("{}: {}", document.source.name(), error.what());
    }
  };
}

bool is_jmeter_row(const Cells& cells) {
  return cells.size() >= 8 && cells[0].size() == 13 && to_number<double>(cells[0]) &&
         to_number<unsigned>(cells[1]) && is_one_of(cells[7], {"true", "false"});
}

}  // namespace

Parser jmeter_parser(Document& document) {
  const RunFields fields =
      RunFields{{"timestamp"}, {"elapsed"}, {}, 1e-3}.as_asked(document.options);
  const bool in_its_spelling = document.start.find("timeStamp") != std::string::npos;
  const auto named = [fields, in_its_spelling](const Record& names) {
    return names.has("timestamp") && names.has("elapsed") && names.has("label") &&
           (in_its_spelling || names.has_any({"responsecode", "threadname"})) &&
           names.has_any(fields.duration);
  };
  const bool is_xml =
      document.start.starts_with('<') && document.start.find("<testResults") != std::string::npos;
  const EachRecord each =
      is_xml ? xml_samples(document)
             : find_records(document, {.named = named,
                                       .unwritten_names = {"timestamp", "elapsed", "label",
                                                           "responsecode", "responsemessage",
                                                           "threadname", "datatype", "success"},
                                       .is_first_row = is_jmeter_row});
  if (!each) return nullptr;
  if (document.options.runs) {
    return [each, fields](Pass& pass) {
      RunReader runs(pass, fields);
      each([&](const Record& sample) {
        runs.add({"", sample["label"]}, sample, runs.says_success(sample, "success"));
      });
    };
  }
  return [each](Pass& pass) {
    TimeColumn clock = pass.clock();
    each([&](const Record& sample) {
      const double time = clock.require(sample["timestamp"]);
      for (const char* const field : {"elapsed", "bytes", "sentBytes", "grpThreads", "allThreads",
                                      "Latency", "IdleTime", "Connect"}) {
        if (const std::string name = field_name(field); sample.has(name))
          pass.add({sample["label"], field}, time, sample[name]);
      }
    });
  };
}

}  // namespace foreload
