/* The POSIX side of platform.h: the thread pool. */
#include "base/platform.h"

#include <pthread.h>
#include <sched.h>
#include <unistd.h>

#include "base/memory.h"

/* Waking a thread is slow, so tasks are left to gather first. */
enum { MOST_THREADS = 32, TASKS_TO_WAKE = 8 };

typedef struct pool_threads {
    pthread_mutex_t lock; /* of the pool's counts, and of `is_closing` */
    pthread_cond_t task_added, task_done;
    bool is_closing;
    size_t count, most;
    pthread_t ids[MOST_THREADS];
} pool_threads;

static size_t processor_count(void)
{
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return (size_t)CPU_COUNT(&allowed);
#endif
    long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (size_t)online : 1;
}

static void lock(const thread_pool *self)
{
    if (self->threads)
        pthread_mutex_lock(&self->threads->lock);
}

static void unlock(const thread_pool *self)
{
    if (self->threads)
        pthread_mutex_unlock(&self->threads->lock);
}

/* Called with the lock held. False if no task can begin now. */
static bool run_next(thread_pool *self)
{
    if (self->begun == self->added || (self->in_order && self->done < self->begun))
        return false;
    const size_t task = self->begun++;
    unlock(self);
    self->work(self->context, task);
    lock(self);
    self->done++;
    return true;
}

static void *run_until_closed(void *argument)
{
    thread_pool *self = argument;
    pool_threads *threads = self->threads;
    lock(self);
    while (!threads->is_closing)
        if (run_next(self))
            pthread_cond_signal(&threads->task_done);
        else
            pthread_cond_wait(&threads->task_added, &threads->lock);
    unlock(self);
    return NULL;
}

static pool_threads *new_threads(bool in_order)
{
    pool_threads *threads = memory_zeroed(sizeof *threads);
    const size_t spare = processor_count() - 1;
    const size_t useful = in_order ? 1 : MOST_THREADS;
    if (threads)
        *threads = (pool_threads){.lock = PTHREAD_MUTEX_INITIALIZER,
                                  .task_added = PTHREAD_COND_INITIALIZER,
                                  .task_done = PTHREAD_COND_INITIALIZER,
                                  .most = spare < useful ? spare : useful};
    return threads;
}

/* Sets threads to work on so many tasks, and starts those that are lacking, as far as it can. */
static void wake(thread_pool *self, size_t tasks)
{
    if (!self->threads)
        self->threads = new_threads(self->in_order);
    pool_threads *threads = self->threads;
    if (!threads)
        return;
    while (threads->count < tasks && threads->count < threads->most &&
           pthread_create(&threads->ids[threads->count], NULL, run_until_closed, self) == 0)
        threads->count++;
    pthread_cond_broadcast(&threads->task_added);
}

/* Gives how many have not begun. */
static size_t add_tasks(thread_pool *self, size_t count)
{
    lock(self);
    self->added += count;
    const size_t ready = self->added - self->begun;
    unlock(self);
    return ready;
}

void pool_add(thread_pool *self, size_t count)
{
    const size_t ready = add_tasks(self, count);
    if (ready >= TASKS_TO_WAKE)
        wake(self, ready);
}

void pool_wait(thread_pool *self, size_t most_unfinished)
{
    const size_t ready = self->in_order ? 0 : add_tasks(self, 0);
    /* This thread takes one of them. */
    if (ready > 1)
        wake(self, ready - 1);
    lock(self);
    while (self->added - self->done > most_unfinished)
        if (!run_next(self) && self->threads)
            pthread_cond_wait(&self->threads->task_done, &self->threads->lock);
    unlock(self);
}

void pool_finish(thread_pool *self)
{
    pool_wait(self, 0);
    lock(self);
    self->added = self->begun = self->done = 0;
    unlock(self);
}

void pool_free(thread_pool *self)
{
    pool_threads *threads = self->threads;
    if (!threads)
        return;
    lock(self);
    threads->is_closing = true;
    unlock(self);
    pthread_cond_broadcast(&threads->task_added);
    while (threads->count > 0)
        pthread_join(threads->ids[--threads->count], NULL);
    memory_free(threads);
    self->threads = NULL;
}

void pool_run(void (*work)(void *context, size_t task), void *context, size_t count)
{
    thread_pool workers = {.work = work, .context = context};
    pool_add(&workers, count);
    pool_finish(&workers);
    pool_free(&workers);
}
