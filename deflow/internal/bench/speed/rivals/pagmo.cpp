// One run of pagmo's Differential Evolution on a flow shop, with keys decoded by sorting.
//
// Input: jobs machines strategy F Cr Np generations seed, and then the times, a row per job.
// Output: CPU seconds, evaluations and the best makespan.

#include <algorithm>
#include <ctime>
#include <iostream>
#include <numeric>
#include <vector>

#include <pagmo/algorithms/de.hpp>
#include <pagmo/population.hpp>
#include <pagmo/problem.hpp>

struct FlowShop {
    int jobs = 1, machines = 1;
    std::vector<int> times;
    mutable std::vector<int> order, free_at; // kept between calls, so that fitness allocates only its result

    pagmo::vector_double fitness(const pagmo::vector_double &keys) const
    {
        order.resize(jobs);
        std::iota(order.begin(), order.end(), 0);
        std::sort(order.begin(), order.end(), [&](int a, int b) { return keys[a] < keys[b]; });
        free_at.assign(machines, 0);
        const int m = machines;
        int *const free = free_at.data();
        for (int job : order) {
            const int *row = &times[job * m];
            for (int k = 0, done = 0; k < m; ++k) {
                free[k] = done = std::max(done, free[k]) + row[k];
            }
        }
        return {static_cast<double>(free_at.back())};
    }

    std::pair<pagmo::vector_double, pagmo::vector_double> get_bounds() const
    {
        return {pagmo::vector_double(jobs, 0), pagmo::vector_double(jobs, 1)};
    }
};

int main()
{
    FlowShop shop;
    unsigned strategy, np, generations, seed;
    double f, cr;
    std::cin >> shop.jobs >> shop.machines >> strategy >> f >> cr >> np >> generations >> seed;
    shop.times.resize(shop.jobs * shop.machines);
    for (int &time : shop.times) {
        std::cin >> time;
    }
    if (!std::cin) {
        std::cerr << "the input is incomplete\n";
        return 1;
    }

    const std::clock_t start = std::clock();
    pagmo::population population{pagmo::problem{shop}, np, seed};
    const double no_tolerance = 0;
    population = pagmo::de{generations, f, cr, strategy, no_tolerance, no_tolerance, seed + 1}.evolve(population);
    const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;

    std::cout << seconds << ' ' << population.get_problem().get_fevals() << ' '
              << static_cast<long>(population.champion_f()[0]) << '\n';
}
