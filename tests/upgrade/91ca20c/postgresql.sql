SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;

SET default_tablespace = '';

SET default_table_access_method = heap;

CREATE TABLE public.admin_tokens (
    digest text NOT NULL,
    purpose text NOT NULL,
    expires_at timestamp without time zone NOT NULL
);


CREATE TABLE public.alembic_version (
    version_num character varying(32) NOT NULL
);


CREATE TABLE public.answers (
    volunteer_id integer NOT NULL,
    trial integer NOT NULL,
    stimulus_id integer NOT NULL,
    response_deg integer NOT NULL,
    plays integer NOT NULL,
    response_time_s double precision NOT NULL,
    answered_at timestamp without time zone NOT NULL
);


CREATE TABLE public.attempts (
    volunteer_id integer NOT NULL,
    stage character varying(20) NOT NULL,
    number integer NOT NULL,
    answers json NOT NULL,
    expected json NOT NULL,
    correct integer NOT NULL,
    fault text,
    made_at timestamp without time zone NOT NULL
);


CREATE TABLE public.device_changes (
    volunteer_id integer NOT NULL,
    key text NOT NULL,
    reason text NOT NULL,
    sample_rate_hz integer NOT NULL,
    answered integer NOT NULL,
    changed_at timestamp without time zone NOT NULL
);


CREATE TABLE public.events (
    id integer NOT NULL,
    study_id integer NOT NULL,
    volunteer_id integer,
    action text NOT NULL,
    detail text NOT NULL,
    happened_at timestamp without time zone NOT NULL
);


CREATE SEQUENCE public.events_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER SEQUENCE public.events_id_seq OWNED BY public.events.id;


CREATE TABLE public.facts (
    name text NOT NULL,
    value text NOT NULL
);


CREATE TABLE public.invitations (
    id integer NOT NULL,
    study_id integer NOT NULL,
    code text NOT NULL
);


CREATE SEQUENCE public.invitations_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER SEQUENCE public.invitations_id_seq OWNED BY public.invitations.id;


CREATE TABLE public.jobs (
    id integer NOT NULL,
    title text NOT NULL,
    destination text NOT NULL,
    state character varying(20) NOT NULL,
    progress double precision NOT NULL,
    message text NOT NULL,
    updated_at timestamp without time zone NOT NULL
);


CREATE SEQUENCE public.jobs_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER SEQUENCE public.jobs_id_seq OWNED BY public.jobs.id;


CREATE TABLE public.stimuli (
    id integer NOT NULL,
    set_id integer NOT NULL,
    file text NOT NULL,
    stage character varying(20) NOT NULL,
    method text NOT NULL,
    level_db double precision,
    run integer,
    azimuth_deg double precision,
    sha256 text NOT NULL,
    measured json NOT NULL
);


CREATE SEQUENCE public.stimuli_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER SEQUENCE public.stimuli_id_seq OWNED BY public.stimuli.id;


CREATE TABLE public.stimulus_sets (
    id integer NOT NULL,
    folder text NOT NULL,
    sample_rate_hz integer NOT NULL,
    duration_s double precision NOT NULL,
    bit_depth integer NOT NULL,
    level_dbfs double precision NOT NULL,
    provenance json NOT NULL,
    created_at timestamp without time zone NOT NULL
);


CREATE SEQUENCE public.stimulus_sets_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER SEQUENCE public.stimulus_sets_id_seq OWNED BY public.stimulus_sets.id;


CREATE TABLE public.studies (
    id integer NOT NULL,
    name text NOT NULL,
    set_id integer NOT NULL,
    state character varying(20) NOT NULL,
    preview_key text NOT NULL,
    created_at timestamp without time zone NOT NULL,
    frozen_at timestamp without time zone,
    real_started integer NOT NULL,
    others_started integer NOT NULL,
    title text NOT NULL,
    consent text NOT NULL,
    instructions text NOT NULL,
    contact text NOT NULL,
    answer_step_deg integer NOT NULL,
    rest_every integer NOT NULL,
    volunteers_wanted integer,
    headphone_check character varying(20) NOT NULL,
    stop_on_failed_check boolean NOT NULL,
    recruiting character varying(20) NOT NULL,
    sona_parameter text NOT NULL,
    completion_url text NOT NULL,
    screened_out_url text NOT NULL
);


CREATE SEQUENCE public.studies_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER SEQUENCE public.studies_id_seq OWNED BY public.studies.id;


CREATE TABLE public.volunteer_tokens (
    digest text NOT NULL,
    volunteer_id integer NOT NULL
);


CREATE TABLE public.volunteers (
    id integer NOT NULL,
    study_id integer NOT NULL,
    label text NOT NULL,
    kind character varying(20) NOT NULL,
    seed bigint NOT NULL,
    withdrawal_code text NOT NULL,
    language text NOT NULL,
    consent_version text NOT NULL,
    consented_at timestamp without time zone NOT NULL,
    last_seen_at timestamp without time zone NOT NULL,
    finished_at timestamp without time zone,
    exclusion_reason text,
    stage character varying(20) NOT NULL,
    attempt integer NOT NULL,
    feedback text,
    answered integer NOT NULL,
    age integer,
    sex text,
    hearing_loss text,
    hearing_note text,
    sample_rate_hz integer,
    recruit_source character varying(20),
    recruit_id text,
    platform_study text,
    platform_session text
);


CREATE SEQUENCE public.volunteers_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER SEQUENCE public.volunteers_id_seq OWNED BY public.volunteers.id;


ALTER TABLE ONLY public.events ALTER COLUMN id SET DEFAULT nextval('public.events_id_seq'::regclass);


ALTER TABLE ONLY public.invitations ALTER COLUMN id SET DEFAULT nextval('public.invitations_id_seq'::regclass);


ALTER TABLE ONLY public.jobs ALTER COLUMN id SET DEFAULT nextval('public.jobs_id_seq'::regclass);


ALTER TABLE ONLY public.stimuli ALTER COLUMN id SET DEFAULT nextval('public.stimuli_id_seq'::regclass);


ALTER TABLE ONLY public.stimulus_sets ALTER COLUMN id SET DEFAULT nextval('public.stimulus_sets_id_seq'::regclass);


ALTER TABLE ONLY public.studies ALTER COLUMN id SET DEFAULT nextval('public.studies_id_seq'::regclass);


ALTER TABLE ONLY public.volunteers ALTER COLUMN id SET DEFAULT nextval('public.volunteers_id_seq'::regclass);


INSERT INTO public.admin_tokens VALUES ('f6a542490fce824c421c0b3f6910ff400a43e28553a73067bd4a75346631b4ff', 'signed in', '2026-12-22 06:42:05.796604');


INSERT INTO public.alembic_version VALUES ('0001');


INSERT INTO public.answers VALUES (9, 1, 6, -75, 1, 4, '2026-12-21 18:42:16.139284');
INSERT INTO public.answers VALUES (9, 2, 5, -60, 1, 4, '2026-12-21 18:42:16.159692');
INSERT INTO public.answers VALUES (9, 3, 9, -45, 1, 4, '2026-12-21 18:42:16.198224');
INSERT INTO public.answers VALUES (9, 4, 7, -30, 1, 4, '2026-12-21 18:42:16.233036');
INSERT INTO public.answers VALUES (9, 5, 8, -15, 1, 4, '2026-12-21 18:42:16.266215');
INSERT INTO public.answers VALUES (10, 1, 6, -12, 1, 4, '2026-12-21 18:42:18.160127');
INSERT INTO public.answers VALUES (10, 2, 9, 40, 1, 4, '2026-12-21 18:42:18.230594');
INSERT INTO public.answers VALUES (13, 1, 6, -75, 1, 4, '2026-12-21 18:42:23.024123');
INSERT INTO public.answers VALUES (13, 2, 5, -60, 1, 4, '2026-12-21 18:42:23.088152');
INSERT INTO public.answers VALUES (13, 3, 9, -45, 1, 4, '2026-12-21 18:42:23.121686');
INSERT INTO public.answers VALUES (13, 4, 7, -30, 1, 4, '2026-12-21 18:42:23.150097');
INSERT INTO public.answers VALUES (13, 5, 8, -15, 1, 4, '2026-12-21 18:42:23.180132');
INSERT INTO public.answers VALUES (14, 1, 5, -75, 1, 4, '2026-12-21 18:42:24.767827');
INSERT INTO public.answers VALUES (14, 2, 7, -60, 1, 4, '2026-12-21 18:42:24.818473');
INSERT INTO public.answers VALUES (14, 3, 9, -45, 1, 4, '2026-12-21 18:42:24.858067');
INSERT INTO public.answers VALUES (14, 4, 6, -30, 1, 4, '2026-12-21 18:42:24.915505');
INSERT INTO public.answers VALUES (14, 5, 8, -15, 1, 4, '2026-12-21 18:42:24.956184');
INSERT INTO public.answers VALUES (16, 1, 10, -75, 1, 4, '2026-12-21 18:42:26.966121');
INSERT INTO public.answers VALUES (16, 2, 11, -60, 1, 4, '2026-12-21 18:42:27.028805');
INSERT INTO public.answers VALUES (16, 3, 13, -45, 1, 4, '2026-12-21 18:42:27.135808');
INSERT INTO public.answers VALUES (16, 4, 12, -30, 1, 4, '2026-12-21 18:42:27.182668');


INSERT INTO public.attempts VALUES (4, 'sides', 1, '["left", "left", "right", "right"]', '["left", "left", "right", "right"]', 4, NULL, '2026-12-21 18:42:09.048825');
INSERT INTO public.attempts VALUES (5, 'huggins', 1, '[2, 1, 0, 2, 1, 1]', '[2, 1, 0, 2, 1, 1]', 6, NULL, '2026-12-21 18:42:10.110631');
INSERT INTO public.attempts VALUES (5, 'sides', 1, '["right", "left", "right", "left"]', '["right", "left", "right", "left"]', 4, NULL, '2026-12-21 18:42:09.853971');
INSERT INTO public.attempts VALUES (6, 'antiphase', 1, '[2, 0, 2, 2, 1, 2]', '[2, 0, 2, 2, 1, 2]', 6, NULL, '2026-12-21 18:42:11.324475');
INSERT INTO public.attempts VALUES (6, 'huggins', 1, '[0, 0, 2, 0, 2, 2]', '[0, 0, 2, 0, 2, 2]', 6, NULL, '2026-12-21 18:42:11.175705');
INSERT INTO public.attempts VALUES (6, 'sides', 1, '["right", "left", "left", "right"]', '["right", "left", "left", "right"]', 4, NULL, '2026-12-21 18:42:11.009764');
INSERT INTO public.attempts VALUES (7, 'antiphase', 1, '[2, 0, 2, 0, 2, 1]', '[2, 0, 2, 0, 2, 1]', 6, NULL, '2026-12-21 18:42:12.294624');
INSERT INTO public.attempts VALUES (7, 'huggins', 1, '[2, 2, 0, 2, 1, 1]', '[2, 2, 0, 2, 1, 1]', 6, NULL, '2026-12-21 18:42:12.141746');
INSERT INTO public.attempts VALUES (7, 'learning', 1, '[1, 1]', '[-60.0, 60.0]', 2, NULL, '2026-12-21 18:42:12.464413');
INSERT INTO public.attempts VALUES (7, 'sides', 1, '["left", "right", "left", "right"]', '["left", "right", "left", "right"]', 4, NULL, '2026-12-21 18:42:11.978187');
INSERT INTO public.attempts VALUES (8, 'antiphase', 1, '[2, 2, 0, 1, 2, 2]', '[2, 2, 0, 1, 2, 2]', 6, NULL, '2026-12-21 18:42:13.503988');
INSERT INTO public.attempts VALUES (8, 'huggins', 1, '[2, 0, 2, 1, 0, 0]', '[2, 0, 2, 1, 0, 0]', 6, NULL, '2026-12-21 18:42:13.249931');
INSERT INTO public.attempts VALUES (8, 'learning', 1, '[1, 1]', '[-60.0, 60.0]', 2, NULL, '2026-12-21 18:42:13.782408');
INSERT INTO public.attempts VALUES (8, 'sides', 1, '["right", "left", "right", "left"]', '["right", "left", "right", "left"]', 4, NULL, '2026-12-21 18:42:13.004771');
INSERT INTO public.attempts VALUES (8, 'training', 1, '[60.0, -60.0]', '[60.0, -60.0]', 2, NULL, '2026-12-21 18:42:14.024758');
INSERT INTO public.attempts VALUES (9, 'antiphase', 1, '[1, 1, 1, 2, 2, 0]', '[1, 1, 1, 2, 2, 0]', 6, NULL, '2026-12-21 18:42:15.252369');
INSERT INTO public.attempts VALUES (9, 'huggins', 1, '[1, 0, 2, 1, 1, 1]', '[1, 0, 2, 1, 1, 1]', 6, NULL, '2026-12-21 18:42:14.945253');
INSERT INTO public.attempts VALUES (9, 'learning', 1, '[1, 1]', '[-60.0, 60.0]', 2, NULL, '2026-12-21 18:42:15.470036');
INSERT INTO public.attempts VALUES (9, 'sides', 1, '["left", "right", "left", "right"]', '["left", "right", "left", "right"]', 4, NULL, '2026-12-21 18:42:14.720276');
INSERT INTO public.attempts VALUES (9, 'training', 1, '[-60.0, 60.0]', '[-60.0, 60.0]', 2, NULL, '2026-12-21 18:42:15.864935');
INSERT INTO public.attempts VALUES (10, 'antiphase', 1, '[0, 2, 0, 2, 2, 2]', '[0, 2, 0, 2, 2, 2]', 6, NULL, '2026-12-21 18:42:17.628636');
INSERT INTO public.attempts VALUES (10, 'huggins', 1, '[2, 0, 2, 1, 1, 0]', '[2, 0, 2, 1, 1, 0]', 6, NULL, '2026-12-21 18:42:17.2984');
INSERT INTO public.attempts VALUES (10, 'learning', 1, '[1, 1]', '[-60.0, 60.0]', 2, NULL, '2026-12-21 18:42:17.918219');
INSERT INTO public.attempts VALUES (10, 'sides', 1, '["left", "left", "right", "right"]', '["left", "left", "right", "right"]', 4, NULL, '2026-12-21 18:42:17.00959');
INSERT INTO public.attempts VALUES (10, 'training', 1, '[60.0, -60.0]', '[60.0, -60.0]', 2, NULL, '2026-12-21 18:42:18.070113');
INSERT INTO public.attempts VALUES (11, 'sides', 1, '["right", "right", "right", "right"]', '["right", "right", "left", "left"]', 2, 'unclear', '2026-12-21 18:42:19.171214');
INSERT INTO public.attempts VALUES (12, 'huggins', 1, '[0, 0, 0, 0, 0, 0]', '[0, 1, 1, 2, 2, 0]', 2, 'failed', '2026-12-21 18:42:20.582703');
INSERT INTO public.attempts VALUES (12, 'huggins', 2, '[0, 0, 0, 0, 0, 0]', '[0, 1, 1, 2, 1, 2]', 1, 'failed', '2026-12-21 18:42:20.816842');
INSERT INTO public.attempts VALUES (12, 'sides', 1, '["left", "left", "right", "right"]', '["left", "left", "right", "right"]', 4, NULL, '2026-12-21 18:42:20.258012');
INSERT INTO public.attempts VALUES (13, 'antiphase', 1, '[1, 2, 2, 0, 0, 1]', '[1, 2, 2, 0, 0, 1]', 6, NULL, '2026-12-21 18:42:22.168699');
INSERT INTO public.attempts VALUES (13, 'huggins', 1, '[0, 1, 1, 2, 1, 1]', '[0, 1, 1, 2, 1, 1]', 6, NULL, '2026-12-21 18:42:21.913839');
INSERT INTO public.attempts VALUES (13, 'learning', 1, '[1, 1]', '[-60.0, 60.0]', 2, NULL, '2026-12-21 18:42:22.414517');
INSERT INTO public.attempts VALUES (13, 'sides', 1, '["left", "right", "left", "right"]', '["left", "right", "left", "right"]', 4, NULL, '2026-12-21 18:42:21.640938');
INSERT INTO public.attempts VALUES (13, 'training', 1, '[60.0, -60.0]', '[60.0, -60.0]', 2, NULL, '2026-12-21 18:42:22.81412');
INSERT INTO public.attempts VALUES (14, 'antiphase', 1, '[0, 2, 0, 2, 2, 1]', '[0, 2, 0, 2, 2, 1]', 6, NULL, '2026-12-21 18:42:24.334242');
INSERT INTO public.attempts VALUES (14, 'huggins', 1, '[0, 0, 2, 1, 2, 1]', '[0, 0, 2, 1, 2, 1]', 6, NULL, '2026-12-21 18:42:24.126698');
INSERT INTO public.attempts VALUES (14, 'learning', 1, '[1, 1]', '[-60.0, 60.0]', 2, NULL, '2026-12-21 18:42:24.592444');
INSERT INTO public.attempts VALUES (14, 'sides', 1, '["left", "right", "left", "right"]', '["left", "right", "left", "right"]', 4, NULL, '2026-12-21 18:42:23.808536');
INSERT INTO public.attempts VALUES (14, 'training', 1, '[-60.0, 60.0]', '[-60.0, 60.0]', 2, NULL, '2026-12-21 18:42:24.646544');
INSERT INTO public.attempts VALUES (15, 'huggins', 1, '[1, 1, 0, 0, 0, 0]', '[1, 1, 0, 0, 0, 0]', 6, NULL, '2026-12-21 18:42:25.906187');
INSERT INTO public.attempts VALUES (15, 'sides', 1, '["left", "left", "right", "right"]', '["left", "left", "right", "right"]', 4, NULL, '2026-12-21 18:42:25.610192');
INSERT INTO public.attempts VALUES (16, 'huggins', 1, '[0, 2, 0, 0, 1, 0]', '[0, 2, 0, 0, 1, 0]', 6, NULL, '2026-12-21 18:42:26.845822');
INSERT INTO public.attempts VALUES (16, 'sides', 1, '["left", "right", "left", "right"]', '["left", "right", "left", "right"]', 4, NULL, '2026-12-21 18:42:26.658181');


INSERT INTO public.device_changes VALUES (10, 'abcdefgh', 'resumed', 44100, 2, '2026-12-21 18:42:18.345195');


INSERT INTO public.events VALUES (1, 1, NULL, 'created', 'generated (lombard, seed 0)', '2026-12-21 18:41:31.721764');
INSERT INTO public.events VALUES (2, 2, NULL, 'created', 'from own', '2026-12-21 18:41:41.244914');
INSERT INTO public.events VALUES (3, 1, NULL, 'edited', 'headphone_check, stop_on_failed_check', '2026-12-21 18:41:45.588863');
INSERT INTO public.events VALUES (4, 1, NULL, 'state changed', 'from draft to open', '2026-12-21 18:41:50.445835');
INSERT INTO public.events VALUES (5, 2, NULL, 'edited', 'consent, recruiting, completion_url', '2026-12-21 18:41:56.405873');
INSERT INTO public.events VALUES (6, 2, NULL, 'state changed', 'from draft to open', '2026-12-21 18:42:02.043974');
INSERT INTO public.events VALUES (7, 1, NULL, 'a volunteer withdrew', 'their data were erased', '2026-12-21 18:42:27.785575');
INSERT INTO public.events VALUES (8, 1, 13, 'excluded', 'Wore one earbud', '2026-12-21 18:42:32.42722');
INSERT INTO public.events VALUES (9, 2, NULL, 'personal links made', '2', '2026-12-21 18:42:37.580222');


INSERT INTO public.facts VALUES ('password hash', '$argon2id$v=19$m=65536,t=3,p=4$k2pVDhCBc4wByEWvAvOfUA$FryYpXcvbFkFUYNznBh5tbIpkD05k050SGXOw8G8XNY');


INSERT INTO public.invitations VALUES (1, 2, 'a6b309cb20403e1367c4');
INSERT INTO public.invitations VALUES (2, 2, '220f6dbe66589492a341');


INSERT INTO public.stimuli VALUES (1, 1, 'learning/ANCHOR_-60deg.wav', 'learning', 'ANCHOR', NULL, NULL, -60, 'fab2ab06cca5ee24f70325ef0ab462fd3e6cdb2f32e937824087b960e7910cf0', '{"predicted_azimuth_deg": -60.0, "itd_ms": -0.64, "ild_db": -9.29, "coherence": 0.983}');
INSERT INTO public.stimuli VALUES (2, 1, 'learning/ANCHOR_60deg.wav', 'learning', 'ANCHOR', NULL, NULL, 60, '795e8f29ee66f46bc11c9cc411dab3372019cfca4951b066d9044cdc090d10a1', '{"predicted_azimuth_deg": 60.1, "itd_ms": 0.64, "ild_db": 9.39, "coherence": 0.983}');
INSERT INTO public.stimuli VALUES (3, 1, 'training/ANCHOR_-60deg.wav', 'training', 'ANCHOR', NULL, NULL, -60, '057e0fa62da3244dc7ffcad11eb9cbfe80b416cdf0230ebb5b79395640063a63', '{"predicted_azimuth_deg": -60.0, "itd_ms": -0.642, "ild_db": -9.367, "coherence": 0.984}');
INSERT INTO public.stimuli VALUES (4, 1, 'training/ANCHOR_60deg.wav', 'training', 'ANCHOR', NULL, NULL, 60, 'c8b8aac5c73ec0e362e6111b77f8f22f9454fe7d9f28864cc429eedb8f5b93db', '{"predicted_azimuth_deg": 60.0, "itd_ms": 0.64, "ild_db": 9.734, "coherence": 0.982}');
INSERT INTO public.stimuli VALUES (5, 1, 'testing/ANCHOR_30deg.wav', 'testing', 'ANCHOR', NULL, NULL, 30, '5072cea500ef0be0e5343ff2d906d601cfb8a83a0514707574649a336a87cefd', '{"predicted_azimuth_deg": 30.0, "itd_ms": 0.368, "ild_db": 5.826, "coherence": 0.979}');
INSERT INTO public.stimuli VALUES (6, 1, 'testing/RAW_0dB_run1.wav', 'testing', 'RAW', 0, 1, -60, '3fbd2c168e80802df0335e68a93a2f5ab516fe9560239e36fa02353e0e6a85b8', '{"predicted_azimuth_deg": -60.0, "itd_ms": -0.64, "ild_db": -9.516, "coherence": 0.982, "speech_azimuth_deg": 0.0}');
INSERT INTO public.stimuli VALUES (7, 1, 'testing/RAW_30dB_run1.wav', 'testing', 'RAW', 30, 1, -60, '3fbd2c168e80802df0335e68a93a2f5ab516fe9560239e36fa02353e0e6a85b8', '{"predicted_azimuth_deg": -60.0, "itd_ms": -0.64, "ild_db": -9.516, "coherence": 0.982, "speech_azimuth_deg": 0.0}');
INSERT INTO public.stimuli VALUES (8, 1, 'testing/MWF_0dB_run1.wav', 'testing', 'MWF', 0, 1, -60, 'f3e6ea41111bd2072e4c67939fe20d16911af288a746ad7047d680865cf7a6c4', '{"predicted_azimuth_deg": -2.8, "itd_ms": -0.054, "ild_db": -3.517, "coherence": 0.879, "speech_azimuth_deg": -0.5}');
INSERT INTO public.stimuli VALUES (9, 1, 'testing/MWF_30dB_run1.wav', 'testing', 'MWF', 30, 1, -60, 'f3e6ea41111bd2072e4c67939fe20d16911af288a746ad7047d680865cf7a6c4', '{"predicted_azimuth_deg": -2.8, "itd_ms": -0.054, "ild_db": -3.517, "coherence": 0.879, "speech_azimuth_deg": -0.5}');
INSERT INTO public.stimuli VALUES (10, 2, '0.wav', 'testing', 'A', NULL, NULL, -30, 'ea6180cc88a46904d5c98335f2545947ec23d2ba0650ba8eecb6f16800ecebc0', '{"itd_ms": -0.174, "ild_db": 0.306, "coherence": 0.109, "talker": 1.0}');
INSERT INTO public.stimuli VALUES (11, 2, '1.wav', 'testing', 'A', NULL, NULL, 30, '728fbea5bde03756b11e808d70fd815ff37810c445c76445c22df9ea9fdfbe03', '{"itd_ms": -0.372, "ild_db": -0.034, "coherence": 0.072, "talker": 2.0}');
INSERT INTO public.stimuli VALUES (12, 2, '2.wav', 'testing', 'B', NULL, NULL, -30, 'a936b569b466fbe1190ae4fdf6b1d43b5f5719dac917e4fa5af37e148fb80bb0', '{"itd_ms": -0.42, "ild_db": 0.192, "coherence": 0.071, "talker": 1.0}');
INSERT INTO public.stimuli VALUES (13, 2, '3.wav', 'testing', 'B', NULL, NULL, 30, '4eb3940d3538d2222bc6166bab4a2c99f9b43d08d20464138e471a01677e7ea1', '{"itd_ms": 0.68, "ild_db": -0.371, "coherence": 0.052, "talker": 2.0}');


INSERT INTO public.stimulus_sets VALUES (1, 'small-383aff40', 16000, 0.5, 16, -25.999985458998758, '{"format_version": 1, "version": "0.1.0", "numpy_version": "2.4.6", "seed": 0, "recipe": {"experiment": "lombard", "seed": 0, "methods": ["RAW", "MWF"], "scene": {"duration_s": 0.5, "snr_db": -5.0, "sensor_noise_db": -40.0, "snr_sweep_varies": "noise"}, "head": {"hrir": null, "radius_m": 0.0875, "microphones_deg": [95.0, 100.0, 105.0]}, "speech": {"path": null, "azimuth_deg": 0.0, "distance_m": 0.8}, "noise": {"path": null, "azimuth_deg": -60.0, "distance_m": 3.0, "diffuse": false}, "weight": {"beta": "auto", "fixed_alpha": "auto", "per_bin": false, "ild_tolerance_db": 2.0, "itd_tolerance_ms": 0.1, "ic_tolerance": 0.1, "beta_min": 1e-06, "beta_max": 100.0, "beta_step_db": 1.0}, "set": {"runs": 1, "lombard_levels_db": [0.0, 30.0], "snr_levels_db": [-5.0, 0.0, 5.0, 10.0, 15.0, 20.0, 25.0], "learning_azimuths_deg": [-60.0, 60.0], "training_azimuths_deg": [-60.0, 60.0], "anchor_azimuths_deg": [30.0], "level_dbfs": -26.0, "ramp_ms": 20.0}, "simulation": {"runs": 32, "lombard_levels_db": [0.0, 5.0, 10.0, 15.0, 20.0, 25.0, 30.0, 35.0, 40.0, 45.0, 50.0, 55.0, 60.0], "snr_levels_db": [-50.0, -45.0, -40.0, -35.0, -30.0, -25.0, -20.0, -15.0, -10.0, -5.0, 0.0, 5.0, 10.0, 15.0, 20.0, 25.0, 30.0, 35.0, 40.0, 45.0, 50.0, 55.0, 60.0]}}, "beta": {}, "design": {}, "input_snr_db": {"left": -5.48, "right": -3.3}, "levels_db": [0.0, 30.0], "inputs": {"head": {"kind": "sphere", "microphones": 6}, "speech": {"kind": "synthetic", "sha256": {"fruit_peel_27.flac": "e70c69709cfec1da6b1543e337886bacbb00e664278054efe4fc6d09c02b0994"}, "excerpts": [{"file": "fruit_peel_27.flac", "channel": 1, "start_s": 1.4}]}, "noise": {"kind": "speech-shaped"}}, "warnings": []}', '2026-12-21 18:41:31.687798');
INSERT INTO public.stimulus_sets VALUES (2, 'own-7817b8b1', 8000, 0.1, 16, -25.877966832213577, '{}', '2026-12-21 18:41:41.237051');


INSERT INTO public.studies VALUES (1, 'small', 1, 'open', 'GXyPssUMXPTYbcPp4cJlIA', '2026-12-21 18:41:31.719374', '2026-12-21 18:42:06.897061', 14, 1, '', '', '', '', 1, 30, NULL, 'both', true, 'open', 'id', '', '');
INSERT INTO public.studies VALUES (2, 'own', 2, 'open', 'L-L3TtfWPWi7HXP9C7ygSA', '2026-12-21 18:41:41.243282', '2026-12-21 18:42:25.185729', 2, 0, '', '1. You *may* stop_at any_ time.
# of trials: <5>

    - see [us](x) & https://a.example', '', '', 1, 30, NULL, 'huggins', false, 'prolific', 'id', 'https://app.prolific.com/submissions/complete?cc=C0DE', '');


INSERT INTO public.volunteer_tokens VALUES ('25cd32441694a068cb1ed62f96fd9da8a6243be5bd772aacc7eada9d02b46ef8', 14);
INSERT INTO public.volunteer_tokens VALUES ('547acab9fe007ffc094794ba13fc2765422750be6c625dfe86831b42f7f7d6cb', 5);
INSERT INTO public.volunteer_tokens VALUES ('58b4c9ebea98c03976276f07bae8bad7d5a0db733d4d286a478d705a1fe049ba', 8);
INSERT INTO public.volunteer_tokens VALUES ('603dd7a2acd57fd7b23c4e315ea35e44509ac5679e9cedfb74980cae3641da01', 4);
INSERT INTO public.volunteer_tokens VALUES ('6430d0fdc2b438f61d684e36afeae79cf86b9524eae6ebd895977cdf20d85bd1', 16);
INSERT INTO public.volunteer_tokens VALUES ('67e5306a98c05e709b1c87dae98b313149e45eaba36dfa0ef03d083c8e4c032c', 9);
INSERT INTO public.volunteer_tokens VALUES ('bc25806725aa07228565cd4223325ba2ce788adf2e9f4b0a5c2a44c9ec50e56f', 12);
INSERT INTO public.volunteer_tokens VALUES ('ce232f8351aa14cbad12afdf96b7d928d51dfebd764bc6e421966eea4017bb92', 6);
INSERT INTO public.volunteer_tokens VALUES ('d17e9963cf9d4f3acea86b8107b9252ca33c6a7b062221f10ea31ec64f53070e', 3);
INSERT INTO public.volunteer_tokens VALUES ('e61504aadedd57c02610b4214e030170c117edbf12563e91289d6969c519ec09', 13);
INSERT INTO public.volunteer_tokens VALUES ('e72c1620d135d11a17906494ce02979e68582f2ada32481bd78135710f4e33fc', 2);
INSERT INTO public.volunteer_tokens VALUES ('ea3a8d96ed5fedb7c2639a65dfc7c4e90a4754e6a43a1808bc93da66f769578b', 15);
INSERT INTO public.volunteer_tokens VALUES ('ebcb683102366cddb67dffdcc683a816c93843402ad4cbec8455175c2789a032', 1);
INSERT INTO public.volunteer_tokens VALUES ('f792c7b46dcba11de7f529b8d8daec783d53e43d1f9962309f4776643544f71b', 7);
INSERT INTO public.volunteer_tokens VALUES ('fd5b209520ebd5d50734a806ad1a8f7cae6cf2d6b70910cde50c3cce62ac25f5', 11);
INSERT INTO public.volunteer_tokens VALUES ('fef8d6f098a7c318acbe83dd9bd05375362c9ff5b84aa3c1a73c30cec5c7ef67', 10);


INSERT INTO public.volunteers VALUES (1, 1, 'v001', 'real', 7429077880358113097, '5V1H-D91Z-5WQW', 'en', 'sample-1', '2026-12-21 18:42:06.920924', '2026-12-21 18:42:06.920933', NULL, NULL, 'about', 1, NULL, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.volunteers VALUES (2, 1, 'v002', 'real', 7010530565784415543, 'ZPTG-KB2D-XAXX', 'en', 'sample-1', '2026-12-21 18:42:07.127888', '2026-12-21 18:42:07.362061', NULL, NULL, 'volume', 1, NULL, 0, 30, 'female', 'no', '', NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.volunteers VALUES (3, 1, 'v003', 'real', 3717538173453119869, 'P77W-CC95-R69B', 'en', 'sample-1', '2026-12-21 18:42:07.672316', '2026-12-21 18:42:08.084589', NULL, NULL, 'sides', 1, NULL, 0, 30, 'female', 'no', '', 48000, NULL, NULL, NULL, NULL);
INSERT INTO public.volunteers VALUES (4, 1, 'v004', 'real', 4292877775684684740, 'P9DY-JT30-8CZH', 'en', 'sample-1', '2026-12-21 18:42:08.509886', '2026-12-21 18:42:09.046814', NULL, NULL, 'huggins', 1, NULL, 0, 30, 'female', 'no', '', 48000, NULL, NULL, NULL, NULL);
INSERT INTO public.volunteers VALUES (5, 1, 'v005', 'real', 3039064280938011365, 'R9WN-TX83-KJW0', 'en', 'sample-1', '2026-12-21 18:42:09.318266', '2026-12-21 18:42:10.109912', NULL, NULL, 'antiphase', 1, NULL, 0, 30, 'female', 'no', '', 48000, NULL, NULL, NULL, NULL);
INSERT INTO public.volunteers VALUES (6, 1, 'v006', 'real', 5193946403818524243, '40Q6-A20H-GSR5', 'en', 'sample-1', '2026-12-21 18:42:10.526367', '2026-12-21 18:42:11.323815', NULL, NULL, 'learning', 1, NULL, 0, 30, 'female', 'no', '', 48000, NULL, NULL, NULL, NULL);
INSERT INTO public.volunteers VALUES (7, 1, 'v007', 'real', 7545312617491345713, 'FGCZ-RJ4J-7B0M', 'en', 'sample-1', '2026-12-21 18:42:11.486872', '2026-12-21 18:42:12.463612', NULL, NULL, 'training', 1, NULL, 0, 30, 'female', 'no', '', 48000, NULL, NULL, NULL, NULL);
INSERT INTO public.volunteers VALUES (8, 1, 'v008', 'real', 6405936907117149156, 'WP9H-T1P4-G37Y', 'en', 'sample-1', '2026-12-21 18:42:12.628069', '2026-12-21 18:42:14.024304', NULL, NULL, 'testing', 1, NULL, 0, 30, 'female', 'no', '', 48000, NULL, NULL, NULL, NULL);
INSERT INTO public.volunteers VALUES (9, 1, 'v009', 'real', 3281298741813880868, 'KMCW-K0NF-RE2Z', 'en', 'sample-1', '2026-12-21 18:42:14.173367', '2026-12-21 18:42:16.266215', '2026-12-21 18:42:16.266215', NULL, 'done', 1, NULL, 5, 30, 'female', 'no', '', 48000, NULL, NULL, NULL, NULL);
INSERT INTO public.volunteers VALUES (10, 1, 'v010', 'real', 6757305423016573709, 'PGPD-41RR-NMXW', 'en', 'sample-1', '2026-12-21 18:42:16.457902', '2026-12-21 18:42:18.326244', NULL, NULL, 'testing', 1, NULL, 2, 30, 'female', 'no', 'Zumbido à noite', 48000, NULL, NULL, NULL, NULL);
INSERT INTO public.volunteers VALUES (11, 1, 'v011', 'real', 8957789460358252983, 'XDMB-06ZT-RC32', 'en', 'sample-1', '2026-12-21 18:42:18.484456', '2026-12-21 18:42:19.158399', NULL, NULL, 'sides', 2, 'unclear', 0, 30, 'female', 'no', '', 48000, NULL, NULL, NULL, NULL);
INSERT INTO public.volunteers VALUES (12, 1, 'v012', 'real', 777766009265087704, 'PKPM-SJCG-QZ2Z', 'en', 'sample-1', '2026-12-21 18:42:19.473643', '2026-12-21 18:42:20.815993', '2026-12-21 18:42:20.815993', NULL, 'screened_out', 1, NULL, 0, 30, 'female', 'no', '', 48000, NULL, NULL, NULL, NULL);
INSERT INTO public.volunteers VALUES (13, 1, 'v013', 'real', 8352998084934500050, '9KNZ-HHQB-7K2M', 'en', 'sample-1', '2026-12-21 18:42:21.076602', '2026-12-21 18:42:23.180132', '2026-12-21 18:42:23.180132', 'Wore one earbud', 'done', 1, NULL, 5, 30, 'female', 'no', '', 48000, NULL, NULL, NULL, NULL);
INSERT INTO public.volunteers VALUES (14, 1, 'sim001', 'simulated', 6976872585474934662, 'EY0E-3J8W-FVY2', 'en', 'sample-1', '2026-12-21 18:42:23.299511', '2026-12-21 18:42:24.956184', '2026-12-21 18:42:24.956184', NULL, 'done', 1, NULL, 5, 30, 'female', 'no', '', 48000, NULL, NULL, NULL, NULL);
INSERT INTO public.volunteers VALUES (15, 2, 'v001', 'real', 6084980654784042157, '6X24-R4FA-FBNR', 'en', 'a1d3a5add009', '2026-12-21 18:42:25.186566', '2026-12-21 18:42:25.90569', NULL, NULL, 'testing', 1, NULL, 0, 30, 'female', 'no', '', 48000, 'prolific', 'DEF', NULL, NULL);
INSERT INTO public.volunteers VALUES (16, 2, 'v002', 'real', 6086645533608322944, 'X8B6-FTEQ-VQMP', 'en', 'a1d3a5add009', '2026-12-21 18:42:26.198869', '2026-12-21 18:42:27.182668', '2026-12-21 18:42:27.182668', NULL, 'done', 1, NULL, 4, 30, 'female', 'no', '', 48000, 'prolific', 'def', NULL, NULL);


SELECT pg_catalog.setval('public.events_id_seq', 9, true);


SELECT pg_catalog.setval('public.invitations_id_seq', 2, true);


SELECT pg_catalog.setval('public.jobs_id_seq', 1, false);


SELECT pg_catalog.setval('public.stimuli_id_seq', 13, true);


SELECT pg_catalog.setval('public.stimulus_sets_id_seq', 2, true);


SELECT pg_catalog.setval('public.studies_id_seq', 2, true);


SELECT pg_catalog.setval('public.volunteers_id_seq', 16, true);


ALTER TABLE ONLY public.alembic_version
    ADD CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num);


ALTER TABLE ONLY public.admin_tokens
    ADD CONSTRAINT pk_admin_tokens PRIMARY KEY (digest);


ALTER TABLE ONLY public.answers
    ADD CONSTRAINT pk_answers PRIMARY KEY (volunteer_id, trial);


ALTER TABLE ONLY public.attempts
    ADD CONSTRAINT pk_attempts PRIMARY KEY (volunteer_id, stage, number);


ALTER TABLE ONLY public.device_changes
    ADD CONSTRAINT pk_device_changes PRIMARY KEY (volunteer_id, key);


ALTER TABLE ONLY public.events
    ADD CONSTRAINT pk_events PRIMARY KEY (id);


ALTER TABLE ONLY public.facts
    ADD CONSTRAINT pk_facts PRIMARY KEY (name);


ALTER TABLE ONLY public.invitations
    ADD CONSTRAINT pk_invitations PRIMARY KEY (id);


ALTER TABLE ONLY public.jobs
    ADD CONSTRAINT pk_jobs PRIMARY KEY (id);


ALTER TABLE ONLY public.stimuli
    ADD CONSTRAINT pk_stimuli PRIMARY KEY (id);


ALTER TABLE ONLY public.stimulus_sets
    ADD CONSTRAINT pk_stimulus_sets PRIMARY KEY (id);


ALTER TABLE ONLY public.studies
    ADD CONSTRAINT pk_studies PRIMARY KEY (id);


ALTER TABLE ONLY public.volunteer_tokens
    ADD CONSTRAINT pk_volunteer_tokens PRIMARY KEY (digest);


ALTER TABLE ONLY public.volunteers
    ADD CONSTRAINT pk_volunteers PRIMARY KEY (id);


ALTER TABLE ONLY public.answers
    ADD CONSTRAINT uq_answers_volunteer_id_stimulus_id UNIQUE (volunteer_id, stimulus_id);


ALTER TABLE ONLY public.invitations
    ADD CONSTRAINT uq_invitations_code UNIQUE (code);


ALTER TABLE ONLY public.stimulus_sets
    ADD CONSTRAINT uq_stimulus_sets_folder UNIQUE (folder);


ALTER TABLE ONLY public.studies
    ADD CONSTRAINT uq_studies_name UNIQUE (name);


ALTER TABLE ONLY public.volunteers
    ADD CONSTRAINT uq_volunteers_study_id_label UNIQUE (study_id, label);


ALTER TABLE ONLY public.volunteers
    ADD CONSTRAINT uq_volunteers_study_id_recruit_source_recruit_id UNIQUE (study_id, recruit_source, recruit_id);


ALTER TABLE ONLY public.volunteers
    ADD CONSTRAINT uq_volunteers_withdrawal_code UNIQUE (withdrawal_code);


CREATE INDEX ix_events_study_id ON public.events USING btree (study_id);


CREATE INDEX ix_events_volunteer_id ON public.events USING btree (volunteer_id);


CREATE INDEX ix_invitations_study_id ON public.invitations USING btree (study_id);


CREATE INDEX ix_stimuli_set_id ON public.stimuli USING btree (set_id);


CREATE INDEX ix_volunteer_tokens_volunteer_id ON public.volunteer_tokens USING btree (volunteer_id);


CREATE INDEX ix_volunteers_study_id_consented_at ON public.volunteers USING btree (study_id, consented_at);


ALTER TABLE ONLY public.answers
    ADD CONSTRAINT fk_answers_stimulus_id FOREIGN KEY (stimulus_id) REFERENCES public.stimuli(id);


ALTER TABLE ONLY public.answers
    ADD CONSTRAINT fk_answers_volunteer_id FOREIGN KEY (volunteer_id) REFERENCES public.volunteers(id) ON DELETE CASCADE;


ALTER TABLE ONLY public.attempts
    ADD CONSTRAINT fk_attempts_volunteer_id FOREIGN KEY (volunteer_id) REFERENCES public.volunteers(id) ON DELETE CASCADE;


ALTER TABLE ONLY public.device_changes
    ADD CONSTRAINT fk_device_changes_volunteer_id FOREIGN KEY (volunteer_id) REFERENCES public.volunteers(id) ON DELETE CASCADE;


ALTER TABLE ONLY public.events
    ADD CONSTRAINT fk_events_study_id FOREIGN KEY (study_id) REFERENCES public.studies(id) ON DELETE CASCADE;


ALTER TABLE ONLY public.events
    ADD CONSTRAINT fk_events_volunteer_id FOREIGN KEY (volunteer_id) REFERENCES public.volunteers(id) ON DELETE CASCADE;


ALTER TABLE ONLY public.invitations
    ADD CONSTRAINT fk_invitations_study_id FOREIGN KEY (study_id) REFERENCES public.studies(id) ON DELETE CASCADE;


ALTER TABLE ONLY public.stimuli
    ADD CONSTRAINT fk_stimuli_set_id FOREIGN KEY (set_id) REFERENCES public.stimulus_sets(id) ON DELETE CASCADE;


ALTER TABLE ONLY public.studies
    ADD CONSTRAINT fk_studies_set_id FOREIGN KEY (set_id) REFERENCES public.stimulus_sets(id);


ALTER TABLE ONLY public.volunteer_tokens
    ADD CONSTRAINT fk_volunteer_tokens_volunteer_id FOREIGN KEY (volunteer_id) REFERENCES public.volunteers(id) ON DELETE CASCADE;


ALTER TABLE ONLY public.volunteers
    ADD CONSTRAINT fk_volunteers_study_id FOREIGN KEY (study_id) REFERENCES public.studies(id) ON DELETE CASCADE;


