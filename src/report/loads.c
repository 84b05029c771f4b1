#include "report/loads.h"

#include "base/memory.h"

static const char *const keys[] = {"peak_force", "torque",      "power",     "chip",
                                   "deflection", "least_error", "most_error"};

static double value_of(const move_load *row, size_t index)
{
    const double values[COUNT(keys)] = {row->peak,       row->torque,  row->power,  row->chip,
                                        row->deflection, row->error.x, row->error.y};
    return round(values[index] * 1e6) / 1e6 + 0.0;
}

static double rounded(double force)
{
    return round(force * 1e3) / 1e3 + 0.0;
}

void loads_write_json(const findings *found, json *out)
{
    json_open(out, "moves", '[');
    for (size_t k = 0; k < found->load_count; k++) {
        const move_load *row = &found->loads[k];
        json_open(out, NULL, '{');
        json_number(out, "line", row->line);
        json_known(out, "tool", row->tool < 0 ? (double)NAN : row->tool);
        json_open(out, "mean_force", '[');
        json_number(out, NULL, rounded(row->mean.x));
        json_number(out, NULL, rounded(row->mean.y));
        json_number(out, NULL, rounded(row->mean.z));
        json_close(out, ']');
        for (size_t i = 0; i < COUNT(keys); i++)
            json_known(out, keys[i], value_of(row, i));
        json_close(out, '}');
    }
    json_close(out, ']');
}

void loads_write_csv(const findings *found, text_out *out)
{
    text_out_put(out, "line,tool,mean_x,mean_y,mean_z");
    for (size_t i = 0; i < COUNT(keys); i++)
        text_out_format(out, ",%s", keys[i]);
    for (size_t k = 0; k < found->load_count; k++) {
        const move_load *row = &found->loads[k];
        text_out_format(out, "\n%u,%.0d,%.3f,%.3f,%.3f", row->line, row->tool < 0 ? 0 : row->tool,
                        rounded(row->mean.x), rounded(row->mean.y), rounded(row->mean.z));
        for (size_t i = 0; i < COUNT(keys); i++)
            text_out_format(out, isnan(value_of(row, i)) ? "," : ",%.6f", value_of(row, i));
    }
    text_out_put(out, "\n");
}

void loads_write_trace(const cutting_data *forces, text_out *out)
{
    text_out_put(out, "time (s),line,fx (N),fy (N),fz (N),peak (N),power (kW)\n");
    for (size_t i = 0; i < forces->trace_count; i++) {
        const force_sample *row = &forces->trace[i];
        text_out_format(out, "%.6f,%u,%.3f,%.3f,%.3f,%.3f,%.6f\n", row->seconds, row->line,
                        rounded(row->force.x), rounded(row->force.y), rounded(row->force.z), row->peak,
                        row->power);
    }
}
