// textbook JOBS.csv SCHEDULE.csv: Moore's rule on std::sort and std::priority_queue.
// It trusts its input and writes only the schedule.
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <queue>
#include <string>
#include <vector>

struct Task {
  std::string name;
  long long length;
  long long deadline;
  bool dropped;
};

static std::vector<Task> readTasks(const char* path) {
  std::vector<Task> tasks;
  char text[512];
  FILE* file = std::fopen(path, "r");
  if (!file || !std::fgets(text, sizeof text, file)) std::exit(1);
  while (std::fgets(text, sizeof text, file)) {
    char* cursor = std::strchr(text, ',');
    std::string name(text, cursor);
    long long length = std::strtoll(cursor + 1, &cursor, 10);
    tasks.push_back({std::move(name), length, std::strtoll(cursor + 1, nullptr, 10), false});
  }
  std::fclose(file);
  return tasks;
}

// Returns when the on-time tasks end.
static long long dropLongest(std::vector<Task>& tasks) {
  std::sort(tasks.begin(), tasks.end(), [](const Task& a, const Task& b) { return a.deadline < b.deadline; });
  std::priority_queue<std::pair<long long, Task*>> longest;
  long long finish = 0;
  for (Task& task : tasks) {
    longest.emplace(task.length, &task);
    finish += task.length;
    if (finish > task.deadline) {
      longest.top().second->dropped = true;
      finish -= longest.top().first;
      longest.pop();
    }
  }
  return finish;
}

static void writeSchedule(const char* path, const std::vector<Task>& tasks) {
  FILE* file = std::fopen(path, "w");
  long long start = 0, position = 1;
  for (int pass = 0; pass < 2; pass++) {
    for (const Task& task : tasks) {
      if (task.dropped != (pass == 1)) continue;
      long long end = start + task.length;
      std::fprintf(file, "%lld,%s,%lld,%lld,%lld,%lld,%lld,%s\n", position++, task.name.c_str(), start, end,
                   task.length, task.deadline, end - task.deadline, pass ? "late" : "on_time");
      start = end;
    }
  }
  std::fclose(file);
}

// Linux only; elsewhere 0.
static long peakKilobytes() {
  long peak = 0;
  char text[256];
  FILE* status = std::fopen("/proc/self/status", "r");
  while (status && std::fgets(text, sizeof text, status)) std::sscanf(text, "VmHWM: %ld", &peak);
  return peak;
}

int main(int, char** arguments) {
  using Clock = std::chrono::steady_clock;
  std::vector<Task> tasks = readTasks(arguments[1]);
  Clock::time_point before = Clock::now();
  long long finish = dropLongest(tasks);
  double solveMs = std::chrono::duration<double, std::milli>(Clock::now() - before).count();
  writeSchedule(arguments[2], tasks);
  long late = std::count_if(tasks.begin(), tasks.end(), [](const Task& task) { return task.dropped; });
  std::printf("{\"lateWeight\":%ld,\"onTimeFinish\":%lld,\"solveMs\":%.3f,\"peakKb\":%ld}\n", late, finish, solveMs,
              peakKilobytes());
}
