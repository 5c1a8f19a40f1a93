import api from "../dist/api.cjs";

export const { resolve, load } = api.hooks;
