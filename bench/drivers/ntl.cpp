// NTL as a peer: ntl FILE [PRIME] factors the file's polynomial, a list of
// coefficients with the constant first. Modulo a prime it must be monic.

#include <NTL/BasicThreadPool.h>
#include <NTL/ZZXFactoring.h>
#include <NTL/lzz_pXFactoring.h>
#include <NTL/version.h>

#include <fstream>
#include <iostream>
#include <string>
#include <thread>

int main(int argc, char **argv) {
  std::ios::sync_with_stdio(false);
  if (argc == 2 && std::string(argv[1]) == "--version") {
    std::cout << NTL_VERSION << '\n';
    return 0;
  }
  NTL::ZZX f;
  if (argc < 2 || argc > 3 || !(std::ifstream(argv[1]) >> f)) {
    std::cerr << "usage: ntl FILE [PRIME]\n";
    return 1;
  }
#ifdef NTL_THREAD_BOOST
  NTL::SetNumThreads(std::thread::hardware_concurrency());
#endif
  if (argc == 3) {
    NTL::zz_p::init(std::stol(argv[2]));
    std::cout << NTL::CanZass(NTL::conv<NTL::zz_pX>(f)) << '\n';
    return 0;
  }
  NTL::ZZ content;
  NTL::vec_pair_ZZX_long factors;
  NTL::factor(content, factors, f);
  std::cout << content << ' ' << factors << '\n';
}
