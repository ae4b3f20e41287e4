// The answer to a translated problem, in the words and names of its own format.
#pragma once

#include <string>
#include <string_view>

#include "solver/api/session.hpp"
#include "solver/input/translation.hpp"

namespace probant::api {

std::string_view szs_status(const Answer& answer, bool has_conjecture);
std::string_view szs_status(input::Fault fault);
/// `% SZS status STATUS for NAME` and a line feed, where NAME is the file's without folder and extension.
std::string szs_line(std::string_view status, std::string_view path);

/// The line that gives the result. Only TPTP needs the path and the status.
std::string answer_line(input::Format format, std::string_view path, std::string_view status, sat::Result result);
/// Whole lines, once the session has run the translation's script.
std::string answer_in_own_words(const input::Translation& translation, Session& session, bool check_failed);

}  // namespace probant::api
