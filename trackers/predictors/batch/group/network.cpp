#include "trackers/predictors/batch/group/network.hpp"

#include <Eigen/Core>
#include <random>

namespace foreload {
namespace {

using Eigen::Index;
using Matrix = Eigen::MatrixXf;
using View = Eigen::Map<Matrix>;

Index index(std::size_t count) {
  return static_cast<Index>(count);
}

}  // namespace

// Each matrix has a row for each case of the batch, so that a gate is one run of memory.
struct Network::Pass {
  Index series;
  Index hidden;
  std::size_t window;

  std::vector<Matrix> inputs{window + 1};  ///< [x, h, 1] before each step, and after the last
  std::vector<Matrix> gates{window};       ///< [i, f, o, g]
  std::vector<Matrix> cells{window + 1};
  std::vector<Matrix> squashed{window};  ///< tanh of the cells after each step
  Matrix output{};
  Matrix error{};

  [[nodiscard]] Index width() const { return series + hidden + 1; }
  View w(std::vector<float>& all) const { return {all.data(), width(), 4 * hidden}; }
  View v(std::vector<float>& all) const { return {all.data() + w(all).size(), hidden + 1, series}; }
  auto gate(Matrix& all, Index which) const {
    return all.middleCols(which * hidden, hidden).array();
  }

  /// For each case, the row that is `back` before its own.
  void gather(Matrix& into, const Panel& panel, std::span<const std::size_t> rows,
              std::size_t back) const {
    for (std::size_t i = 0; i < panel.width; ++i) {
      for (std::size_t r = 0; r < rows.size(); ++r)
        into(index(r), index(i)) = static_cast<float>(panel.at(rows[r] - back, i));
    }
  }

  void forward(std::vector<float>& weights, const Panel& panel, std::span<const std::size_t> rows) {
    const Index cases = index(rows.size());
    for (Matrix& input : inputs) input.setOnes(cases, width());
    inputs[0].middleCols(series, hidden).setZero();
    cells[0].setZero(cases, hidden);
    for (std::size_t t = 0; t < window; ++t) {
      gather(inputs[t], panel, rows, window - t);
      Matrix& z = gates[t];
      z.noalias() = inputs[t] * w(weights);
      // sigmoid(z) = (1 + tanh(z / 2)) / 2, and tanh is the cheaper.
      auto sigmoids = z.leftCols(3 * hidden).array();
      sigmoids = 0.5F + 0.5F * (0.5F * sigmoids).tanh();
      gate(z, 3) = gate(z, 3).tanh();
      cells[t + 1] = gate(z, 1) * cells[t].array() + gate(z, 0) * gate(z, 3);
      squashed[t] = cells[t + 1].array().tanh();
      inputs[t + 1].middleCols(series, hidden) = gate(z, 2) * squashed[t].array();
    }
    output.noalias() = inputs[window].rightCols(hidden + 1) * v(weights);
  }

  void backward(std::vector<float>& weights, std::vector<float>& gradient) {
    const Matrix d_output = 2 / static_cast<float>(error.size()) * error;
    v(gradient).noalias() = inputs[window].rightCols(hidden + 1).transpose() * d_output;
    w(gradient).setZero();
    Matrix d_hidden = d_output * v(weights).topRows(hidden).transpose();
    Eigen::ArrayXXf d_cell = Eigen::ArrayXXf::Zero(error.rows(), hidden);
    Matrix d_z(error.rows(), 4 * hidden);
    for (std::size_t t = window; t-- > 0;) {
      const auto i = gate(gates[t], 0);
      const auto f = gate(gates[t], 1);
      const auto o = gate(gates[t], 2);
      const auto g = gate(gates[t], 3);
      d_cell += d_hidden.array() * o * (1 - squashed[t].array().square());
      gate(d_z, 0) = d_cell * g * i * (1 - i);
      gate(d_z, 1) = d_cell * cells[t].array() * f * (1 - f);
      gate(d_z, 2) = d_hidden.array() * squashed[t].array() * o * (1 - o);
      gate(d_z, 3) = d_cell * i * (1 - g.square());
      d_cell *= f;
      w(gradient).noalias() += inputs[t].transpose() * d_z;
      d_hidden.noalias() = d_z * w(weights).middleRows(series, hidden).transpose();
    }
  }
};

Network::Network(Shape shape, std::uint32_t seed)
    : weights_((shape.series + shape.hidden + 1) * 4 * shape.hidden +
               (shape.hidden + 1) * shape.series),
      gradient_(weights_.size()),
      pass_(new Pass{index(shape.series), index(shape.hidden), shape.window}) {
  // The engine's numbers are the same everywhere, and those of <random>'s distributions are not.
  std::mt19937 engine(seed);
  const double reach = 1 / std::sqrt(static_cast<double>(shape.hidden));
  for (float& weight : weights_)
    weight = static_cast<float>(reach * (static_cast<double>(engine()) * 0x1p-31 - 1));
}

Network::~Network() = default;

Panel Network::forecast(const Panel& panel, std::span<const std::size_t> rows) {
  pass_->forward(weights_, panel, rows);
  Panel forecasts{panel.width, std::vector<double>(rows.size() * panel.width)};
  for (std::size_t r = 0; r < rows.size(); ++r) {
    for (std::size_t i = 0; i < panel.width; ++i)
      forecasts.at(r, i) = pass_->output(index(r), index(i));
  }
  return forecasts;
}

double Network::loss(const Panel& panel, std::span<const std::size_t> rows) {
  pass_->forward(weights_, panel, rows);
  Matrix& error = pass_->error;
  error.resize(index(rows.size()), pass_->series);
  pass_->gather(error, panel, rows, 0);
  error = pass_->output - error;
  return error.squaredNorm() / static_cast<double>(error.size());
}

const std::vector<float>& Network::gradient() {
  pass_->backward(weights_, gradient_);
  return gradient_;
}

}  // namespace foreload
