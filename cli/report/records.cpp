#include "cli/report/records.hpp"

#include "cli/report/json_output.hpp"
#include "core/text/strings.hpp"

namespace foreload {

RecordWriter::RecordWriter(std::string_view header, bool as_json, Output output)
    : header_(header), output_(std::move(output)) {
  if (!as_json) csv_.emplace(header, output_);
}

void RecordWriter::row(std::initializer_list<Cell> cells) {
  JsonOutput object;
  std::string_view names = header_;
  for (const Cell& cell : cells) {
    const double* const number = std::get_if<double>(&cell);
    const std::string_view text = number == nullptr ? std::get<std::string_view>(cell) : "";
    const bool is_number = number != nullptr && std::isfinite(*number);
    if (!csv_) {
      object[std::string(take_until(names, ','))] = is_number      ? JsonOutput(*number)
                                                    : text.empty() ? JsonOutput()
                                                                   : JsonOutput(text);
    } else if (text.empty()) {
      csv_->number(is_number ? *number : NAN);
    } else {
      csv_->text(text);
    }
  }
  if (csv_) return csv_->row({});
  output_((std::exchange(has_rows_, true) ? ',' : '[') +
          object.dump(-1, ' ', false, JsonOutput::error_handler_t::replace));
}

void RecordWriter::finish() {
  if (csv_) return csv_->flush();
  output_(has_rows_ ? "]\n" : "[]\n");
}

}  // namespace foreload
