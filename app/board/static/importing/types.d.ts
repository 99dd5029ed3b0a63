// A file's preview. Its `request` is that of a new shop or of a list, which the API's types leave open.

type FileRequest = Pick<Api.ShopRequest, "start" | "timezone" | "time_unit" | "clock" | "defaults" | "schedule"> & {
  id: string;
  jobs: Api.ListedJob[];
  type?: ShopEvent["type"];
  calendars?: Record<string, Api.CalendarView>;
  machines?: Partial<Api.MachineView>[];
  resources?: Partial<Api.ResourceView>[];
};

type FilePreview = Omit<Api.Preview, "request"> & { request: FileRequest };

/** Just what was previewed is sent. */
type Upload = { content: ArrayBuffer; reading: Record<string, unknown>; query: Record<string, unknown> };

/** `hours_of_a_step` says nothing of a crew. */
type CentreWork = Omit<Api.Centre, "machines"> & { isACrew?: boolean };
