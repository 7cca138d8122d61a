// Solving on several ranks, over a transport that the caller supplies.

#include <memory>

#include "api/handle.h"

using namespace bj;
using namespace bj::api;

namespace {

class callback_channel : public cubes::channel {
 public:
  callback_channel(int own_rank, int all_ranks, bj_send_callback_t sender,
                   bj_receive_callback_t receiver, void* data)
      : channel(own_rank, all_ranks, bj_version()),
        send_(sender),
        receive_(receiver),
        data_(data) {}

  void send(std::uint32_t to, std::string_view bytes) override {
    if (send_(data_, static_cast<int>(to), bytes.data(), bytes.size()) != 0) {
      throw cubes::rank_failure("cannot send to rank " + std::to_string(to));
    }
  }

  arrival receive(double seconds) override {
    int from = -1;
    const void* bytes = nullptr;
    std::size_t size = 0;
    const bj_arrival_t what = receive_(data_, seconds, &from, &bytes, &size);
    if (what == bja_nothing) return {};
    if (what == bja_closed) return {arrival::kind::closed};
    if (what != bja_message || from < 0 || (bytes == nullptr && size > 0)) {
      throw cubes::rank_failure("cannot receive from the other ranks");
    }
    return {arrival::kind::delivery,
            static_cast<std::uint32_t>(from),
            {static_cast<const char*>(bytes), size}};
  }

 private:
  bj_send_callback_t send_;
  bj_receive_callback_t receive_;
  void* data_;
};

}  // namespace

bj_error_t bj_set_transport(bj_solver_t s, int rank, int ranks, bj_send_callback_t send,
                            bj_receive_callback_t receive, void* data) {
  return attempt(s, [=](handle& self) {
    if (ranks == 0) return self.engine.use_channel(nullptr);
    if (rank < 0 || rank >= ranks) {
      throw call_error(error_code::bad_argument, "the rank must be from 0 to one below the ranks");
    }
    if (ranks > 1 && (send == nullptr || receive == nullptr)) {
      throw call_error(error_code::bad_argument, "a callback of the transport is NULL");
    }
    self.engine.use_channel(std::make_unique<callback_channel>(rank, ranks, send, receive, data));
  });
}

bj_error_t bj_serve(bj_solver_t s) {
  return attempt(s, [](handle& self) { self.engine.serve(); });
}
