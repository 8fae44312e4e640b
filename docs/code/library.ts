import { schedule } from 'moore-scheduler';

const result = schedule([
  { id: 1, processingTime: 5, dueDate: 6 },
  { id: 2, processingTime: 4, dueDate: 10 },
  { id: 3, processingTime: 3, dueDate: 13 },
  { id: 4, processingTime: 2, dueDate: 13 },
]);

if (result.status === 'optimal') {
  console.log(result.schedule.map(({ job }) => job.id).join(' ')); // 2 3 4 1
  console.log(result.totalProcessingTime.onTime); // 9
  console.log(result.late[0]?.end); // 14
}
