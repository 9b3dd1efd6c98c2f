// An open record file: its data set, and the records that are on their way in or out.

#pragma once

#include "record/dataset.h"

namespace pl1::record {

struct Connection final : files::RecordConnection {
  /// A record that LOCATE has made, and that the next statement writes.
  struct Located {
    CellBuffer record;
    std::optional<CellBuffer> key;
    RecordHint hint;
    size_t lengthCells = 0;  ///< If not zero, it is a varying string, whose length takes so many.
    bool isBigEndian = false;
    bool transmitsLength = false;
  };

  std::unique_ptr<Dataset> dataset;
  std::optional<Located> located;
  /// Holds the record of READ SET, which the program may change and rewrite.
  CellBuffer buffer;
  std::optional<Cells> recordInBuffer;
  bool hasCurrentRecord = false;  ///< One has been read, for REWRITE or DELETE without a key.
  Status lengthFault;             ///< Of the last READ, until it is raised.

  Status writeLocated();
  Status flush() override { return dataset->flush(); }
  Status close() override;
};

inline Connection& connectionOf(pl1_file& file) { return static_cast<Connection&>(*file.records); }

}  // namespace pl1::record
