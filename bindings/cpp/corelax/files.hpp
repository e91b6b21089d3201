// Loading, writing and recording. Part of corelax.hpp.
#ifndef CORELAX_FILES_HPP
#define CORELAX_FILES_HPP

#include "settings.hpp"

#include <string_view>

namespace corelax {

/// A format that can be read. Auto leaves it to the content and the name.
enum class InputFormat : corelax_format {
  Auto = CORELAX_FORMAT_AUTO,
  Wcnf = CORELAX_FORMAT_WCNF,
  Opb = CORELAX_FORMAT_OPB,
  Wbo = CORELAX_FORMAT_WBO,
  Cnf = CORELAX_FORMAT_CNF,
  Knf = CORELAX_FORMAT_KNF,
  Gcnf = CORELAX_FORMAT_GCNF,
  Icnf = CORELAX_FORMAT_ICNF,
  Lp = CORELAX_FORMAT_LP,
  Mps = CORELAX_FORMAT_MPS,
};

/// What a file added to a solver.
struct Loaded {
  InputFormat format;
  bool has_costs, maximizes;
  /// The power of ten by which decimal costs were multiplied, and the constant that was added to the objective.
  Cost scale, offset;
  /// In the file's order, and those among them that the solver has negated because their weight was negative.
  std::vector<SoftId> softs, negated_softs;
  /// Of an iCNF file.
  std::size_t solve_count;
  /// One a line.
  std::string warnings, notes;
};

namespace detail {

/// The part of Solver that reads and writes files.
class Files : public Settings {
public:
  void load(const std::string &path) { call(corelax_load, c_string(path)); }
  /// With a set of CORELAX_LOAD_ flags.
  Loaded load_as(const std::string &path, InputFormat format, corelax_load_flags flags = 0) {
    return call(corelax_load_as, c_string(path), raw(format), flags), loaded();
  }
  Loaded load_buffer(std::string_view bytes, InputFormat format = InputFormat::Auto, corelax_load_flags flags = 0) {
    return call(corelax_load_buffer, bytes.data(), bytes.size(), raw(format), flags), loaded();
  }

  /// What the last file added.
  Loaded loaded() const {
    auto info = get<corelax_file_info>(corelax_loaded);
    std::vector<SoftId> softs(info.soft_count), negated = copy<SoftId>(info.negated_softs, info.negated_soft_count);
    for (SoftId &id : softs) id = SoftId{info.first_soft++};
    return {InputFormat{info.format}, info.has_costs,     info.maximizes,   info.scale,    info.offset,
            std::move(softs),         std::move(negated), info.solve_count, info.warnings, info.notes};
  }
  /// A cost in the units and the sign of the last file, in decimal.
  std::string file_value(Cost cost) const { return get<const char *>(corelax_file_value, cost.raw(), false); }
  /// The same in the units of the model that SCIP wrote the file from, where its comments state them.
  std::string original_value(Cost cost) const { return get<const char *>(corelax_file_value, cost.raw(), true); }
  /// The name of each variable of the last LP or MPS file, with its value in the best model.
  std::vector<std::pair<std::string, Cost>> column_values() const {
    std::vector<std::pair<std::string, Cost>> all;
    for (std::size_t i = 0, count = get<corelax_file_info>(corelax_loaded).column_count; i < count; i++)
      all.emplace_back(get<const char *>(corelax_column_name, i), get<corelax_int128>(corelax_column_value, i));
    return all;
  }
  /// Prepares the next solve of an iCNF file that was loaded stepwise. False if none is left.
  bool advance() { return get<bool>(corelax_advance); }

  Literal find_variable(const std::string &name) const {
    return Literal(get<std::int32_t>(corelax_find_variable, c_string(name)));
  }
  std::string variable_name(Literal literal) const {
    return get<const char *>(corelax_variable_name, literal.number());
  }
  bool is_auxiliary(Literal literal) const { return get<bool>(corelax_is_auxiliary, literal.number()); }

  /// Returns the offset: the problem's optimum is the file's plus this.
  Cost write(const std::string &path, Format format) const {
    return get<corelax_int128>(corelax_write, c_string(path), raw(format));
  }
  void start_recording(const std::string &path) { call(corelax_start_recording, c_string(path)); }
  void stop_recording() { call(corelax_stop_recording); }

protected:
  using Settings::Settings;
  ~Files() = default;
};

} // namespace detail
} // namespace corelax

#endif
