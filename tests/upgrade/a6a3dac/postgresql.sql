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

CREATE TABLE public.accounts (
    id integer NOT NULL,
    name text NOT NULL,
    role character varying(20) NOT NULL,
    password_hash text
);


CREATE SEQUENCE public.accounts_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER SEQUENCE public.accounts_id_seq OWNED BY public.accounts.id;


CREATE TABLE public.admin_tokens (
    digest text NOT NULL,
    purpose text NOT NULL,
    expires_at timestamp without time zone NOT NULL,
    account_id integer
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
    answered_at timestamp without time zone NOT NULL,
    image character varying(20)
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
    changed_at timestamp without time zone NOT NULL,
    engine text,
    volume_db double precision
);


CREATE TABLE public.events (
    id integer NOT NULL,
    study_id integer,
    volunteer_id integer,
    action text NOT NULL,
    detail text NOT NULL,
    happened_at timestamp without time zone NOT NULL,
    actor text DEFAULT ''::text NOT NULL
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
    code text NOT NULL,
    participant text,
    "group" text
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


CREATE TABLE public.spent_links (
    study_id integer NOT NULL,
    digest text NOT NULL
);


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
    measured json NOT NULL,
    duration_s double precision DEFAULT '0'::double precision NOT NULL,
    extra json DEFAULT '{}'::json NOT NULL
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
    created_at timestamp without time zone NOT NULL,
    findings json DEFAULT '[]'::json NOT NULL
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
    screened_out_url text NOT NULL,
    text_format character varying(20) DEFAULT 'markdown'::character varying NOT NULL,
    consent_boxes json DEFAULT '[]'::json NOT NULL,
    questions json DEFAULT '[]'::json NOT NULL,
    translations json DEFAULT '{}'::json NOT NULL,
    trial_question text DEFAULT ''::text NOT NULL,
    sound_word text DEFAULT 'noise'::text NOT NULL,
    ask_image boolean DEFAULT false NOT NULL,
    fixed_volume_db double precision,
    visits integer DEFAULT 1 NOT NULL,
    hours_between_visits integer DEFAULT 0 NOT NULL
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
    platform_session text,
    visit integer DEFAULT 1 NOT NULL,
    participant text,
    "group" text,
    ticks json DEFAULT '{}'::json NOT NULL,
    replies json DEFAULT '{}'::json NOT NULL,
    engine text,
    volume_db double precision,
    four_sides boolean DEFAULT false NOT NULL,
    last_sent integer DEFAULT 0 NOT NULL
);


CREATE SEQUENCE public.volunteers_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER SEQUENCE public.volunteers_id_seq OWNED BY public.volunteers.id;


ALTER TABLE ONLY public.accounts ALTER COLUMN id SET DEFAULT nextval('public.accounts_id_seq'::regclass);


ALTER TABLE ONLY public.events ALTER COLUMN id SET DEFAULT nextval('public.events_id_seq'::regclass);


ALTER TABLE ONLY public.invitations ALTER COLUMN id SET DEFAULT nextval('public.invitations_id_seq'::regclass);


ALTER TABLE ONLY public.jobs ALTER COLUMN id SET DEFAULT nextval('public.jobs_id_seq'::regclass);


ALTER TABLE ONLY public.stimuli ALTER COLUMN id SET DEFAULT nextval('public.stimuli_id_seq'::regclass);


ALTER TABLE ONLY public.stimulus_sets ALTER COLUMN id SET DEFAULT nextval('public.stimulus_sets_id_seq'::regclass);


ALTER TABLE ONLY public.studies ALTER COLUMN id SET DEFAULT nextval('public.studies_id_seq'::regclass);


ALTER TABLE ONLY public.volunteers ALTER COLUMN id SET DEFAULT nextval('public.volunteers_id_seq'::regclass);


INSERT INTO public.accounts VALUES (1, 'owner', 'owner', '$argon2id$v=19$m=65536,t=3,p=4$vEtEryArwTF+JQX8FQ18bQ$o1+2V7wucBJsihp1qgCYXQ0r0Qb5we8bs3e2GgOlR4Q');
INSERT INTO public.accounts VALUES (2, 'the owner', 'owner', '$argon2id$v=19$m=65536,t=3,p=4$dODv8XCJ74lwWYejtxOU+A$0bgbirYEVXg7TcUVZaryA1e/onnJJtu8raEcdJeddy4');
INSERT INTO public.accounts VALUES (3, 'the viewer', 'viewer', '$argon2id$v=19$m=65536,t=3,p=4$0nciGWzFYYlOVP3eWY627g$Nqu5VcOt/GoEwzhfKb2Tt17u3eDjKsxTGCP4nhwo8mQ');
INSERT INTO public.accounts VALUES (4, 'the editor', 'editor', '$argon2id$v=19$m=65536,t=3,p=4$3R06eRzN0FJnVnifZTslpA$2TBUKBxoKOdETa4t3vuL5aXytejczd9V4YdUUVN3g68');
INSERT INTO public.accounts VALUES (5, 'the newcomer', 'viewer', NULL);


INSERT INTO public.admin_tokens VALUES ('0eb5bec2853fc13810ed10195f739dacc2a1487e045a1d5835948ef306a86c70', 'setup', '2026-12-25 20:55:06.94725', 5);
INSERT INTO public.admin_tokens VALUES ('ab37c8af331521af0ac3a4601ef0bd6e9e2628fd420cab0bb03e7126635b14d9', 'signed in', '2026-12-25 08:54:53.562293', 1);
INSERT INTO public.admin_tokens VALUES ('be19db25dc8671bc5e444b61f9f5fed5b2a6de50a7d1c4f53821e517b2eb74e7', 'signed in', '2026-12-25 08:55:06.563844', 3);
INSERT INTO public.admin_tokens VALUES ('cd6d7e97bad346be5d239ad1f0284eb81e2d7b1469cbac4ad0eb4f2d437caa4e', 'signed in', '2026-12-25 08:55:07.186293', 2);
INSERT INTO public.admin_tokens VALUES ('e2d084a56613150708a1da0e1c3036b5e033ad7da3880703162398bf3e268573', 'signed in', '2026-12-25 08:55:06.854734', 4);
INSERT INTO public.admin_tokens VALUES ('f716f643dfdb18232711df6eb1e789475614e44537579333897b4cbef993b43b', 'signed in', '2026-12-25 08:55:06.286328', 2);


INSERT INTO public.alembic_version VALUES ('0004');


INSERT INTO public.answers VALUES (9, 1, 8, -75, 1, 4, '2026-12-24 20:54:54.663644', NULL);
INSERT INTO public.answers VALUES (9, 2, 6, -60, 1, 4, '2026-12-24 20:54:54.676226', NULL);
INSERT INTO public.answers VALUES (9, 3, 9, -45, 1, 4, '2026-12-24 20:54:54.682836', NULL);
INSERT INTO public.answers VALUES (9, 4, 7, -30, 1, 4, '2026-12-24 20:54:54.68951', NULL);
INSERT INTO public.answers VALUES (9, 5, 5, -15, 1, 4, '2026-12-24 20:54:54.696104', NULL);
INSERT INTO public.answers VALUES (10, 1, 7, -12, 1, 4, '2026-12-24 20:54:54.903924', NULL);
INSERT INTO public.answers VALUES (10, 2, 6, 40, 1, 4, '2026-12-24 20:54:54.912178', NULL);
INSERT INTO public.answers VALUES (13, 1, 8, -75, 1, 4, '2026-12-24 20:54:55.334682', NULL);
INSERT INTO public.answers VALUES (13, 2, 6, -60, 1, 4, '2026-12-24 20:54:55.341978', NULL);
INSERT INTO public.answers VALUES (13, 3, 9, -45, 1, 4, '2026-12-24 20:54:55.34873', NULL);
INSERT INTO public.answers VALUES (13, 4, 5, -30, 1, 4, '2026-12-24 20:54:55.355447', NULL);
INSERT INTO public.answers VALUES (13, 5, 7, -15, 1, 4, '2026-12-24 20:54:55.361824', NULL);
INSERT INTO public.answers VALUES (14, 1, 6, -75, 1, 4, '2026-12-24 20:54:55.576176', NULL);
INSERT INTO public.answers VALUES (14, 2, 7, -60, 1, 4, '2026-12-24 20:54:55.582466', NULL);
INSERT INTO public.answers VALUES (14, 3, 5, -45, 1, 4, '2026-12-24 20:54:55.589231', NULL);
INSERT INTO public.answers VALUES (14, 4, 8, -30, 1, 4, '2026-12-24 20:54:55.595672', NULL);
INSERT INTO public.answers VALUES (14, 5, 9, -15, 1, 4, '2026-12-24 20:54:55.601845', NULL);
INSERT INTO public.answers VALUES (15, 1, 13, -75, 1, 4, '2026-12-24 20:54:55.767031', NULL);
INSERT INTO public.answers VALUES (15, 2, 11, -60, 1, 4, '2026-12-24 20:54:55.779849', NULL);
INSERT INTO public.answers VALUES (15, 3, 12, -45, 1, 4, '2026-12-24 20:54:55.787301', NULL);
INSERT INTO public.answers VALUES (15, 4, 10, -30, 1, 4, '2026-12-24 20:54:55.79809', NULL);
INSERT INTO public.answers VALUES (17, 1, 18, 40, 1, 3.071334002343707, '2026-12-24 20:54:56.683472', 'spread');
INSERT INTO public.answers VALUES (17, 2, 26, 65, 2, 8.345874654281054, '2026-12-24 20:54:56.689696', 'two');
INSERT INTO public.answers VALUES (17, 3, 19, 60, 2, 5.66705631564025, '2026-12-24 20:54:56.69578', 'spread');
INSERT INTO public.answers VALUES (17, 4, 28, 70, 1, 3.2547027551976306, '2026-12-24 20:54:56.701659', 'one');
INSERT INTO public.answers VALUES (17, 5, 20, -10, 3, 8.862283808301225, '2026-12-24 20:54:56.708137', 'one');
INSERT INTO public.answers VALUES (17, 6, 29, -45, 2, 1.7901067572731817, '2026-12-24 20:54:56.714273', 'two');
INSERT INTO public.answers VALUES (17, 7, 23, 15, 2, 5.4785094321192025, '2026-12-24 20:54:56.720593', 'one');
INSERT INTO public.answers VALUES (17, 8, 25, 45, 2, 5.887095787550413, '2026-12-24 20:54:56.726874', 'spread');
INSERT INTO public.answers VALUES (17, 9, 27, 85, 2, 4.541546873170729, '2026-12-24 20:54:56.732929', 'one');
INSERT INTO public.answers VALUES (17, 10, 31, -10, 1, 7.440222616104179, '2026-12-24 20:54:56.738941', 'two');
INSERT INTO public.answers VALUES (17, 11, 24, -90, 1, 6.757637491231633, '2026-12-24 20:54:56.745145', 'two');
INSERT INTO public.answers VALUES (17, 12, 30, -90, 3, 4.948622931722597, '2026-12-24 20:54:56.753916', 'spread');
INSERT INTO public.answers VALUES (17, 13, 21, -15, 3, 3.6016349019791205, '2026-12-24 20:54:56.760416', 'spread');
INSERT INTO public.answers VALUES (17, 14, 22, -30, 3, 2.773631169713492, '2026-12-24 20:54:56.767083', 'one');
INSERT INTO public.answers VALUES (18, 1, 20, 80, 2, 1.7297276306418068, '2026-12-24 20:54:57.000544', 'one');
INSERT INTO public.answers VALUES (18, 2, 28, 70, 2, 1.8724627674488294, '2026-12-24 20:54:57.014577', 'spread');
INSERT INTO public.answers VALUES (18, 3, 23, 0, 3, 1.998485717024857, '2026-12-24 20:54:57.026219', 'two');
INSERT INTO public.answers VALUES (18, 4, 19, 80, 1, 8.710708367790406, '2026-12-24 20:54:57.041924', 'spread');
INSERT INTO public.answers VALUES (18, 5, 25, 85, 3, 3.301258113681616, '2026-12-24 20:54:57.048834', 'two');
INSERT INTO public.answers VALUES (18, 6, 27, 30, 2, 5.605208113319108, '2026-12-24 20:54:57.061956', 'one');
INSERT INTO public.answers VALUES (18, 7, 30, -35, 1, 7.571737717791171, '2026-12-24 20:54:57.073623', 'spread');
INSERT INTO public.answers VALUES (18, 8, 21, -10, 2, 1.5526819878711908, '2026-12-24 20:54:57.084223', 'one');
INSERT INTO public.answers VALUES (18, 9, 31, -50, 1, 8.387048127570246, '2026-12-24 20:54:57.09063', 'two');
INSERT INTO public.answers VALUES (18, 10, 26, 80, 3, 4.130368401876999, '2026-12-24 20:54:57.097315', 'one');
INSERT INTO public.answers VALUES (18, 11, 22, 75, 2, 5.174320805765909, '2026-12-24 20:54:57.103613', 'two');
INSERT INTO public.answers VALUES (18, 12, 24, -25, 3, 5.718409468249279, '2026-12-24 20:54:57.109771', 'one');
INSERT INTO public.answers VALUES (18, 13, 18, -5, 2, 4.941243091836296, '2026-12-24 20:54:57.116', 'spread');
INSERT INTO public.answers VALUES (18, 14, 29, 20, 1, 3.594598747061676, '2026-12-24 20:54:57.122666', 'two');
INSERT INTO public.answers VALUES (19, 1, 22, 65, 3, 6.041178723291782, '2026-12-24 20:54:57.326388', 'one');
INSERT INTO public.answers VALUES (19, 2, 25, -15, 1, 6.851913766326782, '2026-12-24 20:54:57.332095', 'one');
INSERT INTO public.answers VALUES (19, 3, 19, -20, 2, 7.356663773684607, '2026-12-24 20:54:57.338141', 'one');
INSERT INTO public.answers VALUES (19, 4, 21, 45, 1, 1.8048601617287696, '2026-12-24 20:54:57.344095', 'spread');
INSERT INTO public.answers VALUES (19, 5, 18, -20, 1, 7.536962424151064, '2026-12-24 20:54:57.349764', 'one');
INSERT INTO public.answers VALUES (19, 6, 26, 80, 3, 6.444713060498052, '2026-12-24 20:54:57.355369', 'two');
INSERT INTO public.answers VALUES (19, 7, 31, -55, 3, 2.5081649784051425, '2026-12-24 20:54:57.361544', 'one');
INSERT INTO public.answers VALUES (19, 8, 30, -55, 2, 1.7322548252427534, '2026-12-24 20:54:57.367501', 'two');
INSERT INTO public.answers VALUES (19, 9, 23, -80, 3, 1.1730920788401926, '2026-12-24 20:54:57.373799', 'one');
INSERT INTO public.answers VALUES (19, 10, 29, -55, 2, 2.6846120790931716, '2026-12-24 20:54:57.379796', 'one');
INSERT INTO public.answers VALUES (19, 11, 20, -85, 3, 4.404950655734537, '2026-12-24 20:54:57.385422', 'one');
INSERT INTO public.answers VALUES (19, 12, 27, -10, 1, 2.766634170530539, '2026-12-24 20:54:57.390932', 'one');
INSERT INTO public.answers VALUES (19, 13, 28, 5, 2, 4.488549183626049, '2026-12-24 20:54:57.396536', 'two');
INSERT INTO public.answers VALUES (19, 14, 24, 70, 2, 1.315029656677539, '2026-12-24 20:54:57.402251', 'one');
INSERT INTO public.answers VALUES (20, 1, 19, 35, 1, 3.081066033754068, '2026-12-24 20:54:57.67834', 'one');
INSERT INTO public.answers VALUES (20, 2, 18, 60, 3, 2.3553968487797414, '2026-12-24 20:54:57.689604', 'two');
INSERT INTO public.answers VALUES (20, 3, 30, -25, 1, 7.309186320078479, '2026-12-24 20:54:57.695574', 'two');
INSERT INTO public.answers VALUES (20, 4, 21, -40, 2, 5.235793784301718, '2026-12-24 20:54:57.702198', 'one');
INSERT INTO public.answers VALUES (20, 5, 23, 50, 3, 2.398555875611529, '2026-12-24 20:54:57.708511', 'one');
INSERT INTO public.answers VALUES (20, 6, 22, 40, 3, 7.998437554156787, '2026-12-24 20:54:57.714702', 'spread');
INSERT INTO public.answers VALUES (20, 7, 26, 20, 2, 7.701289394951832, '2026-12-24 20:54:57.720769', 'spread');
INSERT INTO public.answers VALUES (20, 8, 25, -45, 3, 6.5265820629856774, '2026-12-24 20:54:57.72679', 'spread');
INSERT INTO public.answers VALUES (20, 9, 31, -65, 2, 6.912128928047209, '2026-12-24 20:54:57.733018', 'spread');
INSERT INTO public.answers VALUES (20, 10, 20, -5, 1, 2.921043262610832, '2026-12-24 20:54:57.738855', 'two');
INSERT INTO public.answers VALUES (20, 11, 28, 20, 3, 3.3030233188512, '2026-12-24 20:54:57.744514', 'spread');
INSERT INTO public.answers VALUES (20, 12, 29, -50, 3, 3.482380651713444, '2026-12-24 20:54:57.7501', 'spread');
INSERT INTO public.answers VALUES (20, 13, 27, 40, 3, 1.645784854979766, '2026-12-24 20:54:57.756001', 'two');
INSERT INTO public.answers VALUES (20, 14, 24, -30, 3, 3.6752135253000127, '2026-12-24 20:54:57.761909', 'two');
INSERT INTO public.answers VALUES (21, 1, 24, -20, 3, 4.5850826131491695, '2026-12-24 20:54:58.064275', 'one');
INSERT INTO public.answers VALUES (21, 2, 29, 90, 2, 1.2523638249794882, '2026-12-24 20:54:58.07004', 'two');
INSERT INTO public.answers VALUES (21, 3, 23, 90, 2, 7.177485743891947, '2026-12-24 20:54:58.075519', 'two');
INSERT INTO public.answers VALUES (21, 4, 20, -80, 1, 4.562817517750639, '2026-12-24 20:54:58.081268', 'two');
INSERT INTO public.answers VALUES (21, 5, 31, -40, 2, 5.220585041340917, '2026-12-24 20:54:58.086768', 'spread');
INSERT INTO public.answers VALUES (21, 6, 30, 85, 3, 7.04387813806946, '2026-12-24 20:54:58.092597', 'spread');
INSERT INTO public.answers VALUES (21, 7, 26, 65, 2, 3.4964659713349837, '2026-12-24 20:54:58.098201', 'one');
INSERT INTO public.answers VALUES (21, 8, 27, -75, 2, 2.504010352406624, '2026-12-24 20:54:58.104205', 'spread');
INSERT INTO public.answers VALUES (21, 9, 22, -65, 3, 2.0441740147365017, '2026-12-24 20:54:58.110153', 'two');
INSERT INTO public.answers VALUES (21, 10, 18, 35, 3, 4.339880604516097, '2026-12-24 20:54:58.116005', 'one');
INSERT INTO public.answers VALUES (21, 11, 25, -25, 1, 6.738593146488298, '2026-12-24 20:54:58.122014', 'one');
INSERT INTO public.answers VALUES (21, 12, 21, 75, 3, 1.7822747344052745, '2026-12-24 20:54:58.127959', 'one');
INSERT INTO public.answers VALUES (21, 13, 19, -30, 2, 3.2398619466149805, '2026-12-24 20:54:58.133469', 'one');
INSERT INTO public.answers VALUES (21, 14, 28, -60, 2, 7.831504876778705, '2026-12-24 20:54:58.139177', 'one');
INSERT INTO public.answers VALUES (22, 1, 29, -65, 1, 3.1977107473540967, '2026-12-24 20:54:58.319272', 'spread');
INSERT INTO public.answers VALUES (22, 2, 23, -55, 2, 2.0673644336203925, '2026-12-24 20:54:58.326012', 'spread');
INSERT INTO public.answers VALUES (22, 3, 20, 20, 1, 7.974910685684689, '2026-12-24 20:54:58.331715', 'two');
INSERT INTO public.answers VALUES (22, 4, 26, -85, 1, 1.3253061894020872, '2026-12-24 20:54:58.340442', 'spread');
INSERT INTO public.answers VALUES (22, 5, 24, -10, 3, 3.5177058545650572, '2026-12-24 20:54:58.352032', 'two');
INSERT INTO public.answers VALUES (22, 6, 22, 90, 1, 7.770879372902799, '2026-12-24 20:54:58.364119', 'spread');
INSERT INTO public.answers VALUES (22, 7, 18, 65, 3, 6.153147632045158, '2026-12-24 20:54:58.381147', 'two');
INSERT INTO public.answers VALUES (22, 8, 19, 45, 2, 7.971285852070378, '2026-12-24 20:54:58.394108', 'spread');
INSERT INTO public.answers VALUES (22, 9, 31, -25, 2, 5.697004037561148, '2026-12-24 20:54:58.405934', 'one');
INSERT INTO public.answers VALUES (22, 10, 30, -50, 1, 3.170987447107338, '2026-12-24 20:54:58.412342', 'one');
INSERT INTO public.answers VALUES (22, 11, 25, 25, 3, 1.749660094872472, '2026-12-24 20:54:58.418279', 'spread');
INSERT INTO public.answers VALUES (22, 12, 27, -80, 1, 3.1569771268284645, '2026-12-24 20:54:58.423916', 'two');
INSERT INTO public.answers VALUES (22, 13, 28, 0, 2, 4.158335863906325, '2026-12-24 20:54:58.430195', 'one');
INSERT INTO public.answers VALUES (22, 14, 21, -50, 2, 1.9191713022032175, '2026-12-24 20:54:58.436606', 'two');
INSERT INTO public.answers VALUES (23, 1, 28, -15, 1, 3.4630380975953843, '2026-12-24 20:54:58.642614', 'two');
INSERT INTO public.answers VALUES (23, 2, 22, -70, 2, 4.225353171560748, '2026-12-24 20:54:58.652383', 'two');
INSERT INTO public.answers VALUES (23, 3, 25, 5, 2, 1.8692113220334248, '2026-12-24 20:54:58.660564', 'spread');
INSERT INTO public.answers VALUES (23, 4, 23, 60, 2, 3.696644356301327, '2026-12-24 20:54:58.674099', 'two');
INSERT INTO public.answers VALUES (23, 5, 27, -55, 2, 1.9280645072218947, '2026-12-24 20:54:58.680524', 'spread');
INSERT INTO public.answers VALUES (23, 6, 21, 45, 1, 3.4152249297548476, '2026-12-24 20:54:58.691518', 'spread');
INSERT INTO public.answers VALUES (23, 7, 30, -45, 1, 6.013936374454938, '2026-12-24 20:54:58.704263', 'two');
INSERT INTO public.answers VALUES (23, 8, 20, -65, 1, 7.46218055991349, '2026-12-24 20:54:58.712349', 'spread');
INSERT INTO public.answers VALUES (23, 9, 18, -20, 1, 4.078495204916656, '2026-12-24 20:54:58.718014', 'one');
INSERT INTO public.answers VALUES (23, 10, 29, 35, 3, 5.152029829610634, '2026-12-24 20:54:58.723515', 'one');
INSERT INTO public.answers VALUES (23, 11, 31, 65, 3, 6.715250949818048, '2026-12-24 20:54:58.729009', 'spread');
INSERT INTO public.answers VALUES (23, 12, 19, 45, 1, 3.946651650675407, '2026-12-24 20:54:58.734413', 'one');
INSERT INTO public.answers VALUES (23, 13, 26, -40, 2, 2.535560092837833, '2026-12-24 20:54:58.739807', 'spread');
INSERT INTO public.answers VALUES (23, 14, 24, -70, 3, 1.2209516109830556, '2026-12-24 20:54:58.7496', 'one');
INSERT INTO public.answers VALUES (24, 1, 26, 50, 3, 2.6135033439940383, '2026-12-24 20:54:58.984228', 'two');
INSERT INTO public.answers VALUES (24, 2, 23, 35, 2, 2.657855787336663, '2026-12-24 20:54:59.000796', 'spread');
INSERT INTO public.answers VALUES (24, 3, 19, -25, 3, 2.1708359184640456, '2026-12-24 20:54:59.017933', 'one');
INSERT INTO public.answers VALUES (24, 4, 31, 55, 2, 3.8931367722982912, '2026-12-24 20:54:59.040454', 'one');
INSERT INTO public.answers VALUES (24, 5, 30, -60, 3, 8.863913684362256, '2026-12-24 20:54:59.054113', 'one');
INSERT INTO public.answers VALUES (24, 6, 29, 90, 2, 6.10690836190757, '2026-12-24 20:54:59.064837', 'one');
INSERT INTO public.answers VALUES (24, 7, 28, 75, 2, 6.434546942534844, '2026-12-24 20:54:59.070181', 'spread');
INSERT INTO public.answers VALUES (24, 8, 22, 65, 2, 6.08051834524084, '2026-12-24 20:54:59.076701', 'spread');
INSERT INTO public.answers VALUES (24, 9, 20, 80, 3, 8.450507236646002, '2026-12-24 20:54:59.083882', 'one');
INSERT INTO public.answers VALUES (24, 10, 24, 15, 3, 8.700531706037454, '2026-12-24 20:54:59.101629', 'one');
INSERT INTO public.answers VALUES (24, 11, 18, 10, 1, 5.200859078667573, '2026-12-24 20:54:59.107519', 'spread');
INSERT INTO public.answers VALUES (24, 12, 25, -45, 2, 5.663585441969772, '2026-12-24 20:54:59.113094', 'spread');
INSERT INTO public.answers VALUES (24, 13, 27, 60, 1, 7.399566595831104, '2026-12-24 20:54:59.11856', 'two');
INSERT INTO public.answers VALUES (24, 14, 21, -80, 1, 2.8007252294119684, '2026-12-24 20:54:59.126568', 'two');
INSERT INTO public.answers VALUES (25, 1, 22, 5, 1, 7.071189811465423, '2026-12-24 20:54:59.350802', 'one');
INSERT INTO public.answers VALUES (25, 2, 28, 15, 1, 7.405163595010011, '2026-12-24 20:54:59.362911', 'spread');
INSERT INTO public.answers VALUES (25, 3, 19, 55, 2, 5.039997540845427, '2026-12-24 20:54:59.370411', 'two');
INSERT INTO public.answers VALUES (25, 4, 26, 70, 1, 5.590979819932394, '2026-12-24 20:54:59.391526', 'two');
INSERT INTO public.answers VALUES (25, 5, 31, 75, 3, 8.924260501644497, '2026-12-24 20:54:59.40753', 'two');
INSERT INTO public.answers VALUES (25, 6, 30, 45, 1, 3.3173131069789106, '2026-12-24 20:54:59.424459', 'two');
INSERT INTO public.answers VALUES (25, 7, 24, 40, 2, 7.763935851516735, '2026-12-24 20:54:59.446671', 'two');
INSERT INTO public.answers VALUES (25, 8, 21, -20, 1, 6.255876415089073, '2026-12-24 20:54:59.453278', 'spread');
INSERT INTO public.answers VALUES (25, 9, 27, -35, 2, 5.054862294809022, '2026-12-24 20:54:59.46655', 'one');
INSERT INTO public.answers VALUES (25, 10, 25, 15, 1, 4.948080173723901, '2026-12-24 20:54:59.482226', 'spread');
INSERT INTO public.answers VALUES (25, 11, 20, 5, 2, 4.07327781975493, '2026-12-24 20:54:59.49413', 'spread');
INSERT INTO public.answers VALUES (25, 12, 18, -75, 1, 6.127878900499602, '2026-12-24 20:54:59.504199', 'spread');
INSERT INTO public.answers VALUES (25, 13, 29, -15, 2, 6.835605313178341, '2026-12-24 20:54:59.518354', 'one');
INSERT INTO public.answers VALUES (25, 14, 23, -75, 1, 4.850643302075031, '2026-12-24 20:54:59.532409', 'spread');
INSERT INTO public.answers VALUES (26, 1, 23, 65, 3, 6.737509970761516, '2026-12-24 20:54:59.767751', 'one');
INSERT INTO public.answers VALUES (26, 2, 21, -45, 2, 4.289121570299851, '2026-12-24 20:54:59.782856', 'two');
INSERT INTO public.answers VALUES (26, 3, 31, 55, 2, 4.671058657588536, '2026-12-24 20:54:59.79441', 'two');
INSERT INTO public.answers VALUES (26, 4, 19, 60, 1, 1.1618245859423553, '2026-12-24 20:54:59.806161', 'one');
INSERT INTO public.answers VALUES (26, 5, 22, -50, 3, 3.5912908378417976, '2026-12-24 20:54:59.812512', 'two');
INSERT INTO public.answers VALUES (26, 6, 20, 85, 3, 3.7733438131197463, '2026-12-24 20:54:59.819262', 'two');
INSERT INTO public.answers VALUES (26, 7, 30, 65, 1, 8.05021292329793, '2026-12-24 20:54:59.825726', 'spread');
INSERT INTO public.answers VALUES (26, 8, 27, 55, 3, 6.0585011204430765, '2026-12-24 20:54:59.831945', 'two');
INSERT INTO public.answers VALUES (26, 9, 29, -55, 3, 6.708935119035091, '2026-12-24 20:54:59.83845', 'spread');
INSERT INTO public.answers VALUES (26, 10, 26, -50, 2, 7.394729691374512, '2026-12-24 20:54:59.844564', 'spread');
INSERT INTO public.answers VALUES (26, 11, 28, -55, 3, 7.883457469075271, '2026-12-24 20:54:59.850672', 'two');
INSERT INTO public.answers VALUES (26, 12, 18, -80, 2, 4.556636832450725, '2026-12-24 20:54:59.856912', 'one');
INSERT INTO public.answers VALUES (26, 13, 25, 55, 2, 7.316469826222265, '2026-12-24 20:54:59.862859', 'one');
INSERT INTO public.answers VALUES (26, 14, 24, -80, 1, 4.889320805989881, '2026-12-24 20:54:59.86964', 'one');
INSERT INTO public.answers VALUES (27, 1, 31, 75, 3, 5.5540540559170735, '2026-12-24 20:55:00.100185', 'one');
INSERT INTO public.answers VALUES (27, 2, 22, -20, 1, 7.210741151535165, '2026-12-24 20:55:00.106959', 'one');
INSERT INTO public.answers VALUES (27, 3, 19, 70, 3, 5.189692283875412, '2026-12-24 20:55:00.114106', 'two');
INSERT INTO public.answers VALUES (27, 4, 24, 5, 1, 2.165523375628605, '2026-12-24 20:55:00.12063', 'two');
INSERT INTO public.answers VALUES (27, 5, 28, 45, 1, 8.486038154647625, '2026-12-24 20:55:00.127386', 'two');
INSERT INTO public.answers VALUES (27, 6, 25, -70, 1, 4.321291612018271, '2026-12-24 20:55:00.133791', 'spread');
INSERT INTO public.answers VALUES (27, 7, 23, -85, 2, 4.448690514947063, '2026-12-24 20:55:00.140963', 'one');
INSERT INTO public.answers VALUES (27, 8, 30, -85, 2, 8.35425882721291, '2026-12-24 20:55:00.147792', 'spread');
INSERT INTO public.answers VALUES (27, 9, 27, -10, 1, 3.8200241965251838, '2026-12-24 20:55:00.154509', 'spread');
INSERT INTO public.answers VALUES (27, 10, 18, 20, 3, 1.2350200620558915, '2026-12-24 20:55:00.161283', 'one');
INSERT INTO public.answers VALUES (27, 11, 20, -35, 1, 7.642160414118976, '2026-12-24 20:55:00.173227', 'spread');
INSERT INTO public.answers VALUES (27, 12, 29, 25, 1, 5.772712283935254, '2026-12-24 20:55:00.179685', 'one');
INSERT INTO public.answers VALUES (27, 13, 21, -25, 1, 2.6383263861548, '2026-12-24 20:55:00.185595', 'one');
INSERT INTO public.answers VALUES (27, 14, 26, -55, 3, 1.0574765380181637, '2026-12-24 20:55:00.191838', 'two');
INSERT INTO public.answers VALUES (28, 1, 29, -85, 3, 2.8629048382744555, '2026-12-24 20:55:00.394571', 'spread');
INSERT INTO public.answers VALUES (28, 2, 23, -35, 2, 1.8991282866414725, '2026-12-24 20:55:00.407951', 'one');
INSERT INTO public.answers VALUES (28, 3, 26, -10, 1, 1.2234899381708653, '2026-12-24 20:55:00.416407', 'spread');
INSERT INTO public.answers VALUES (28, 4, 25, 25, 2, 4.786963222080892, '2026-12-24 20:55:00.422399', 'one');
INSERT INTO public.answers VALUES (28, 5, 20, 0, 3, 6.087325652061947, '2026-12-24 20:55:00.428251', 'spread');
INSERT INTO public.answers VALUES (28, 6, 28, -65, 1, 5.265823041251265, '2026-12-24 20:55:00.43538', 'one');
INSERT INTO public.answers VALUES (28, 7, 21, -40, 2, 8.181402513201645, '2026-12-24 20:55:00.441926', 'spread');
INSERT INTO public.answers VALUES (28, 8, 19, -20, 2, 5.066659584214609, '2026-12-24 20:55:00.448177', 'one');
INSERT INTO public.answers VALUES (28, 9, 30, -35, 2, 3.979695404755197, '2026-12-24 20:55:00.454175', 'one');
INSERT INTO public.answers VALUES (28, 10, 31, -80, 1, 5.809665740761138, '2026-12-24 20:55:00.460906', 'two');
INSERT INTO public.answers VALUES (28, 11, 24, -70, 3, 1.5856891949188867, '2026-12-24 20:55:00.467263', 'spread');
INSERT INTO public.answers VALUES (28, 12, 18, 5, 3, 4.333994611554075, '2026-12-24 20:55:00.475286', 'spread');
INSERT INTO public.answers VALUES (28, 13, 27, 45, 2, 6.095728299293763, '2026-12-24 20:55:00.481705', 'one');
INSERT INTO public.answers VALUES (28, 14, 22, -15, 2, 6.06223197992182, '2026-12-24 20:55:00.488332', 'one');
INSERT INTO public.answers VALUES (29, 1, 18, 75, 1, 4.011454010523928, '2026-12-24 20:55:00.750391', 'two');
INSERT INTO public.answers VALUES (29, 2, 25, 40, 3, 8.210098643342912, '2026-12-24 20:55:00.756734', 'one');
INSERT INTO public.answers VALUES (29, 3, 30, -25, 2, 3.3464932413304407, '2026-12-24 20:55:00.762326', 'spread');
INSERT INTO public.answers VALUES (29, 4, 23, -65, 1, 7.372136182106451, '2026-12-24 20:55:00.767924', 'spread');
INSERT INTO public.answers VALUES (29, 5, 24, -55, 3, 5.844366889488715, '2026-12-24 20:55:00.77326', 'spread');
INSERT INTO public.answers VALUES (29, 6, 22, 50, 2, 2.4830455045485937, '2026-12-24 20:55:00.779386', 'one');
INSERT INTO public.answers VALUES (29, 7, 26, 45, 1, 2.983661351176041, '2026-12-24 20:55:00.785328', 'spread');
INSERT INTO public.answers VALUES (29, 8, 21, 15, 3, 2.1405399057488106, '2026-12-24 20:55:00.791869', 'spread');
INSERT INTO public.answers VALUES (29, 9, 29, -65, 2, 7.0402805926585135, '2026-12-24 20:55:00.797783', 'spread');
INSERT INTO public.answers VALUES (29, 10, 31, -90, 3, 4.5927070152005856, '2026-12-24 20:55:00.803482', 'spread');
INSERT INTO public.answers VALUES (29, 11, 20, -90, 1, 3.3884809681449664, '2026-12-24 20:55:00.80933', 'spread');
INSERT INTO public.answers VALUES (29, 12, 28, 5, 3, 5.873284230006999, '2026-12-24 20:55:00.814876', 'two');
INSERT INTO public.answers VALUES (29, 13, 27, 60, 1, 6.425429969887709, '2026-12-24 20:55:00.824722', 'spread');
INSERT INTO public.answers VALUES (29, 14, 19, 80, 2, 3.240707077507114, '2026-12-24 20:55:00.836029', 'one');
INSERT INTO public.answers VALUES (30, 1, 24, -55, 2, 8.069744149952452, '2026-12-24 20:55:01.056304', 'one');
INSERT INTO public.answers VALUES (30, 2, 27, -90, 2, 4.187428863412255, '2026-12-24 20:55:01.062587', 'one');
INSERT INTO public.answers VALUES (30, 3, 18, 35, 2, 1.8162538258165686, '2026-12-24 20:55:01.076181', 'two');
INSERT INTO public.answers VALUES (30, 4, 26, 20, 2, 7.970384165955951, '2026-12-24 20:55:01.084148', 'spread');
INSERT INTO public.answers VALUES (30, 5, 19, -30, 3, 1.6820738932759145, '2026-12-24 20:55:01.092009', 'two');
INSERT INTO public.answers VALUES (30, 6, 31, -10, 2, 5.269109209769392, '2026-12-24 20:55:01.104114', 'one');
INSERT INTO public.answers VALUES (30, 7, 21, 75, 1, 8.125591332911139, '2026-12-24 20:55:01.110812', 'one');
INSERT INTO public.answers VALUES (30, 8, 23, -70, 2, 7.887528615575548, '2026-12-24 20:55:01.123082', 'one');
INSERT INTO public.answers VALUES (30, 9, 29, 75, 1, 5.5918544246590125, '2026-12-24 20:55:01.140261', 'spread');
INSERT INTO public.answers VALUES (30, 10, 20, -25, 3, 1.8424511796715555, '2026-12-24 20:55:01.148682', 'two');
INSERT INTO public.answers VALUES (30, 11, 30, 80, 2, 6.931416498336211, '2026-12-24 20:55:01.159501', 'two');
INSERT INTO public.answers VALUES (30, 12, 25, 0, 2, 3.9744345884461962, '2026-12-24 20:55:01.16603', 'spread');
INSERT INTO public.answers VALUES (30, 13, 22, -50, 1, 1.9863857446331936, '2026-12-24 20:55:01.17258', 'two');
INSERT INTO public.answers VALUES (30, 14, 28, 30, 2, 5.728499798056056, '2026-12-24 20:55:01.179052', 'one');
INSERT INTO public.answers VALUES (31, 1, 19, 85, 3, 3.3916901561056285, '2026-12-24 20:55:01.396224', 'one');
INSERT INTO public.answers VALUES (31, 2, 20, 60, 3, 4.320859206796285, '2026-12-24 20:55:01.402403', 'two');
INSERT INTO public.answers VALUES (31, 3, 25, 65, 3, 5.012537259950648, '2026-12-24 20:55:01.408022', 'spread');
INSERT INTO public.answers VALUES (34, 1, 18, -75, 1, 4, '2026-12-24 20:55:01.777959', 'spread');
INSERT INTO public.answers VALUES (34, 2, 31, -60, 1, 4, '2026-12-24 20:55:01.789274', 'two');
INSERT INTO public.answers VALUES (34, 3, 19, -45, 1, 4, '2026-12-24 20:55:01.796051', 'one');
INSERT INTO public.answers VALUES (34, 4, 25, -30, 1, 4, '2026-12-24 20:55:01.801798', 'spread');
INSERT INTO public.answers VALUES (34, 5, 23, -15, 1, 4, '2026-12-24 20:55:01.807664', 'two');
INSERT INTO public.answers VALUES (34, 6, 24, 0, 1, 4, '2026-12-24 20:55:01.813113', 'one');
INSERT INTO public.answers VALUES (34, 7, 21, 15, 1, 4, '2026-12-24 20:55:01.821038', 'spread');
INSERT INTO public.answers VALUES (34, 8, 26, 30, 1, 4, '2026-12-24 20:55:01.827495', 'two');
INSERT INTO public.answers VALUES (34, 9, 30, 45, 1, 4, '2026-12-24 20:55:01.833492', 'one');
INSERT INTO public.answers VALUES (34, 10, 28, 60, 1, 4, '2026-12-24 20:55:01.8395', 'spread');
INSERT INTO public.answers VALUES (34, 11, 20, 75, 1, 4, '2026-12-24 20:55:01.845238', 'two');
INSERT INTO public.answers VALUES (34, 12, 29, -90, 1, 4, '2026-12-24 20:55:01.850854', 'one');
INSERT INTO public.answers VALUES (34, 13, 22, -75, 1, 4, '2026-12-24 20:55:01.856761', 'spread');
INSERT INTO public.answers VALUES (34, 14, 27, -60, 1, 4, '2026-12-24 20:55:01.862906', 'two');
INSERT INTO public.answers VALUES (35, 1, 31, -75, 2, 3.401481219697679, '2026-12-24 20:55:02.060683', 'spread');
INSERT INTO public.answers VALUES (35, 2, 23, 65, 1, 8.098681844540966, '2026-12-24 20:55:02.066223', 'two');
INSERT INTO public.answers VALUES (40, 1, 26, 0, 3, 8.205807043712557, '2026-12-24 20:55:03.134778', 'two');
INSERT INTO public.answers VALUES (40, 2, 23, 90, 2, 2.529634720412508, '2026-12-24 20:55:03.141284', 'one');
INSERT INTO public.answers VALUES (40, 3, 30, 55, 3, 3.6415661802369446, '2026-12-24 20:55:03.147224', 'spread');
INSERT INTO public.answers VALUES (40, 4, 20, 15, 2, 6.184039646220265, '2026-12-24 20:55:03.153037', 'one');
INSERT INTO public.answers VALUES (40, 5, 22, 45, 1, 4.578335161997798, '2026-12-24 20:55:03.159089', 'two');
INSERT INTO public.answers VALUES (40, 6, 27, -45, 3, 3.5285735803379437, '2026-12-24 20:55:03.165658', 'two');
INSERT INTO public.answers VALUES (40, 7, 28, -35, 2, 3.7933376901947096, '2026-12-24 20:55:03.171971', 'one');
INSERT INTO public.answers VALUES (40, 8, 29, 45, 2, 4.116291328059622, '2026-12-24 20:55:03.178179', 'spread');
INSERT INTO public.answers VALUES (40, 9, 25, -30, 2, 8.520277154700082, '2026-12-24 20:55:03.184261', 'one');
INSERT INTO public.answers VALUES (40, 10, 24, -75, 2, 1.2662339350002556, '2026-12-24 20:55:03.190195', 'two');
INSERT INTO public.answers VALUES (40, 11, 21, -65, 1, 3.9088813100451514, '2026-12-24 20:55:03.196555', 'two');
INSERT INTO public.answers VALUES (40, 12, 18, -35, 1, 5.886239009948204, '2026-12-24 20:55:03.20263', 'two');
INSERT INTO public.answers VALUES (40, 13, 19, -65, 3, 7.950748176104941, '2026-12-24 20:55:03.209408', 'two');
INSERT INTO public.answers VALUES (40, 14, 31, 20, 2, 4.666354599829913, '2026-12-24 20:55:03.215942', 'spread');
INSERT INTO public.answers VALUES (41, 1, 8, 75, 3, 8.65174678853227, '2026-12-24 20:55:03.425225', NULL);
INSERT INTO public.answers VALUES (41, 2, 6, 85, 3, 8.472610797322066, '2026-12-24 20:55:03.431045', NULL);
INSERT INTO public.answers VALUES (41, 3, 5, 55, 2, 3.0380177321503643, '2026-12-24 20:55:03.436715', NULL);
INSERT INTO public.answers VALUES (41, 4, 9, 60, 1, 3.697554067723276, '2026-12-24 20:55:03.442582', NULL);
INSERT INTO public.answers VALUES (41, 5, 7, -80, 1, 1.4204264976297338, '2026-12-24 20:55:03.44879', NULL);
INSERT INTO public.answers VALUES (42, 1, 32, 20, 1, 3.318477550424789, '2026-12-24 20:55:03.600709', NULL);
INSERT INTO public.answers VALUES (42, 2, 34, -90, 1, 1.5095212332415189, '2026-12-24 20:55:03.609114', NULL);
INSERT INTO public.answers VALUES (42, 3, 37, 45, 3, 2.7773320657417644, '2026-12-24 20:55:03.615613', NULL);
INSERT INTO public.answers VALUES (42, 4, 35, 35, 3, 8.371135307608423, '2026-12-24 20:55:03.622141', NULL);
INSERT INTO public.answers VALUES (42, 5, 33, 55, 1, 3.7160299186896566, '2026-12-24 20:55:03.628209', NULL);
INSERT INTO public.answers VALUES (42, 6, 36, -60, 3, 8.062657480574877, '2026-12-24 20:55:03.634225', NULL);
INSERT INTO public.answers VALUES (43, 1, 30, 10, 3, 4.645955079405032, '2026-12-24 20:55:03.85181', 'spread');
INSERT INTO public.answers VALUES (43, 2, 26, -10, 1, 5.175922456047089, '2026-12-24 20:55:03.857914', 'spread');
INSERT INTO public.answers VALUES (43, 3, 27, 25, 1, 2.6767306250302694, '2026-12-24 20:55:03.86364', 'one');
INSERT INTO public.answers VALUES (43, 4, 31, 20, 1, 7.698326897717808, '2026-12-24 20:55:03.87302', 'two');
INSERT INTO public.answers VALUES (43, 5, 28, 5, 2, 5.135204366445207, '2026-12-24 20:55:03.879026', 'spread');
INSERT INTO public.answers VALUES (43, 6, 19, -10, 2, 3.7515230102524573, '2026-12-24 20:55:03.884854', 'spread');
INSERT INTO public.answers VALUES (43, 7, 23, -15, 1, 3.4465176423897415, '2026-12-24 20:55:03.89068', 'two');
INSERT INTO public.answers VALUES (43, 8, 24, -70, 1, 4.6874484715044815, '2026-12-24 20:55:03.899935', 'two');
INSERT INTO public.answers VALUES (43, 9, 29, 50, 1, 8.337184954226178, '2026-12-24 20:55:03.910294', 'two');
INSERT INTO public.answers VALUES (43, 10, 25, 65, 2, 4.520868844874122, '2026-12-24 20:55:03.924402', 'spread');
INSERT INTO public.answers VALUES (43, 11, 21, -65, 1, 1.789843489305082, '2026-12-24 20:55:03.938861', 'one');
INSERT INTO public.answers VALUES (43, 12, 18, 40, 1, 4.525118208691876, '2026-12-24 20:55:03.946612', 'one');
INSERT INTO public.answers VALUES (43, 13, 20, 45, 3, 7.038623147404452, '2026-12-24 20:55:03.958902', 'one');
INSERT INTO public.answers VALUES (43, 14, 22, -80, 1, 2.997825532556382, '2026-12-24 20:55:03.966092', 'spread');
INSERT INTO public.answers VALUES (44, 1, 5, -20, 1, 7.723672084277429, '2026-12-24 20:55:04.187984', NULL);
INSERT INTO public.answers VALUES (44, 2, 7, -5, 2, 3.556775986830541, '2026-12-24 20:55:04.194211', NULL);
INSERT INTO public.answers VALUES (44, 3, 8, 45, 1, 5.4564325153604525, '2026-12-24 20:55:04.200495', NULL);
INSERT INTO public.answers VALUES (44, 4, 9, 0, 3, 5.328605579676491, '2026-12-24 20:55:04.206557', NULL);
INSERT INTO public.answers VALUES (44, 5, 6, -30, 3, 3.373130010215303, '2026-12-24 20:55:04.212816', NULL);
INSERT INTO public.answers VALUES (45, 1, 35, 50, 3, 5.837359217529144, '2026-12-24 20:55:04.355073', NULL);
INSERT INTO public.answers VALUES (45, 2, 33, 80, 3, 3.087903813871516, '2026-12-24 20:55:04.36194', NULL);
INSERT INTO public.answers VALUES (45, 3, 32, -20, 1, 1.9498418936056883, '2026-12-24 20:55:04.36885', NULL);
INSERT INTO public.answers VALUES (45, 4, 37, -60, 1, 6.863080049434885, '2026-12-24 20:55:04.375741', NULL);
INSERT INTO public.answers VALUES (45, 5, 34, -15, 1, 3.2764558720462604, '2026-12-24 20:55:04.382933', NULL);
INSERT INTO public.answers VALUES (45, 6, 36, -90, 3, 5.284192890839758, '2026-12-24 20:55:04.390129', NULL);
INSERT INTO public.answers VALUES (46, 1, 22, -75, 1, 4.077556767773447, '2026-12-24 20:55:04.591746', 'spread');
INSERT INTO public.answers VALUES (46, 2, 20, -55, 3, 5.517335615092794, '2026-12-24 20:55:04.600132', 'spread');
INSERT INTO public.answers VALUES (46, 3, 28, 80, 3, 3.257336748931287, '2026-12-24 20:55:04.608256', 'one');
INSERT INTO public.answers VALUES (46, 4, 25, -15, 1, 5.145226377696898, '2026-12-24 20:55:04.617169', 'two');
INSERT INTO public.answers VALUES (46, 5, 26, 10, 1, 3.985575355798704, '2026-12-24 20:55:04.624039', 'two');
INSERT INTO public.answers VALUES (46, 6, 24, 0, 3, 2.371059008675095, '2026-12-24 20:55:04.630259', 'spread');
INSERT INTO public.answers VALUES (46, 7, 29, 85, 3, 3.6230776528708484, '2026-12-24 20:55:04.641102', 'one');
INSERT INTO public.answers VALUES (46, 8, 27, -85, 1, 8.014724516605188, '2026-12-24 20:55:04.647691', 'two');
INSERT INTO public.answers VALUES (46, 9, 23, -35, 3, 8.929829184797775, '2026-12-24 20:55:04.654042', 'one');
INSERT INTO public.answers VALUES (46, 10, 31, -25, 2, 5.555984304383631, '2026-12-24 20:55:04.659904', 'one');
INSERT INTO public.answers VALUES (46, 11, 19, -25, 1, 6.860484727151906, '2026-12-24 20:55:04.665755', 'two');
INSERT INTO public.answers VALUES (46, 12, 18, 30, 2, 5.867992674769643, '2026-12-24 20:55:04.671738', 'one');
INSERT INTO public.answers VALUES (46, 13, 21, 65, 1, 5.928134193058835, '2026-12-24 20:55:04.678657', 'one');
INSERT INTO public.answers VALUES (46, 14, 30, 75, 3, 3.8689129644154985, '2026-12-24 20:55:04.685713', 'one');
INSERT INTO public.answers VALUES (47, 1, 8, 55, 2, 1.1010839914459103, '2026-12-24 20:55:04.922318', NULL);
INSERT INTO public.answers VALUES (47, 2, 5, -20, 3, 6.222107360544039, '2026-12-24 20:55:04.928385', NULL);
INSERT INTO public.answers VALUES (47, 3, 6, 65, 3, 4.8473207083957695, '2026-12-24 20:55:04.934231', NULL);
INSERT INTO public.answers VALUES (47, 4, 7, 10, 3, 7.782246713565131, '2026-12-24 20:55:04.939877', NULL);
INSERT INTO public.answers VALUES (47, 5, 9, -10, 1, 5.834447944274796, '2026-12-24 20:55:04.945435', NULL);
INSERT INTO public.answers VALUES (48, 1, 36, -30, 2, 7.282950001461991, '2026-12-24 20:55:05.102176', NULL);
INSERT INTO public.answers VALUES (48, 2, 34, 30, 1, 2.6693072937898554, '2026-12-24 20:55:05.108292', NULL);
INSERT INTO public.answers VALUES (48, 3, 33, 10, 3, 6.976576862436019, '2026-12-24 20:55:05.113721', NULL);
INSERT INTO public.answers VALUES (48, 4, 35, -15, 2, 7.903701808523839, '2026-12-24 20:55:05.11932', NULL);
INSERT INTO public.answers VALUES (48, 5, 32, -20, 2, 3.753373662923863, '2026-12-24 20:55:05.124817', NULL);
INSERT INTO public.answers VALUES (48, 6, 37, -40, 2, 1.1358121845935525, '2026-12-24 20:55:05.129571', NULL);
INSERT INTO public.answers VALUES (49, 1, 29, 80, 1, 6.858510591413844, '2026-12-24 20:55:05.288031', 'two');
INSERT INTO public.answers VALUES (49, 2, 19, 20, 1, 4.928856767882702, '2026-12-24 20:55:05.291662', 'one');
INSERT INTO public.answers VALUES (49, 3, 23, -85, 1, 1.3597059257293482, '2026-12-24 20:55:05.297574', 'one');
INSERT INTO public.answers VALUES (49, 4, 28, 10, 1, 7.567654792213784, '2026-12-24 20:55:05.301115', 'one');
INSERT INTO public.answers VALUES (49, 5, 21, 45, 1, 8.139431471942874, '2026-12-24 20:55:05.304925', 'spread');
INSERT INTO public.answers VALUES (49, 6, 27, 50, 2, 2.1364397023937185, '2026-12-24 20:55:05.308331', 'one');
INSERT INTO public.answers VALUES (49, 7, 20, -35, 3, 3.630505486015333, '2026-12-24 20:55:05.311665', 'spread');
INSERT INTO public.answers VALUES (49, 8, 31, 40, 2, 1.077065909462239, '2026-12-24 20:55:05.314898', 'two');
INSERT INTO public.answers VALUES (49, 9, 22, 80, 3, 7.4368042192242685, '2026-12-24 20:55:05.317892', 'spread');
INSERT INTO public.answers VALUES (49, 10, 26, 55, 1, 5.51782774457382, '2026-12-24 20:55:05.321146', 'two');
INSERT INTO public.answers VALUES (49, 11, 24, 40, 2, 2.3705249430602855, '2026-12-24 20:55:05.324192', 'one');
INSERT INTO public.answers VALUES (49, 12, 18, -50, 3, 7.9508273400054295, '2026-12-24 20:55:05.327231', 'two');
INSERT INTO public.answers VALUES (49, 13, 25, -45, 1, 3.6404080532419956, '2026-12-24 20:55:05.330892', 'two');
INSERT INTO public.answers VALUES (49, 14, 30, -15, 1, 8.65251545944613, '2026-12-24 20:55:05.335687', 'one');
INSERT INTO public.answers VALUES (50, 1, 7, -40, 3, 7.301451136967163, '2026-12-24 20:55:05.49968', NULL);
INSERT INTO public.answers VALUES (50, 2, 6, 85, 1, 6.742342417150058, '2026-12-24 20:55:05.503695', NULL);
INSERT INTO public.answers VALUES (50, 3, 8, 45, 3, 1.8292677176302767, '2026-12-24 20:55:05.511232', NULL);
INSERT INTO public.answers VALUES (50, 4, 9, 55, 3, 2.2005678185783086, '2026-12-24 20:55:05.52431', NULL);
INSERT INTO public.answers VALUES (50, 5, 5, -80, 2, 3.7220024946865227, '2026-12-24 20:55:05.534709', NULL);
INSERT INTO public.answers VALUES (51, 1, 37, 30, 1, 6.006113346363485, '2026-12-24 20:55:05.668262', NULL);
INSERT INTO public.answers VALUES (51, 2, 32, -80, 2, 1.7169545506456592, '2026-12-24 20:55:05.673442', NULL);
INSERT INTO public.answers VALUES (51, 3, 36, 0, 3, 2.2064724837611207, '2026-12-24 20:55:05.678507', NULL);
INSERT INTO public.answers VALUES (51, 4, 34, -15, 3, 3.8464759088924376, '2026-12-24 20:55:05.683291', NULL);
INSERT INTO public.answers VALUES (51, 5, 35, 35, 2, 3.158718037803407, '2026-12-24 20:55:05.688435', NULL);
INSERT INTO public.answers VALUES (51, 6, 33, 65, 2, 1.118271369383585, '2026-12-24 20:55:05.693277', NULL);


INSERT INTO public.attempts VALUES (4, 'sides', 1, '["left", "right", "right", "right", "left", "left"]', '["left", "right", "right", "right", "left", "left"]', 6, NULL, '2026-12-24 20:54:53.884034');
INSERT INTO public.attempts VALUES (5, 'huggins', 1, '[0, 0, 1, 1, 2, 0]', '[0, 0, 1, 1, 2, 0]', 6, NULL, '2026-12-24 20:54:53.990828');
INSERT INTO public.attempts VALUES (5, 'sides', 1, '["left", "left", "left", "left", "right", "right"]', '["left", "left", "left", "left", "right", "right"]', 6, NULL, '2026-12-24 20:54:53.962101');
INSERT INTO public.attempts VALUES (6, 'antiphase', 1, '[1, 0, 2, 1, 1, 2]', '[1, 0, 2, 1, 1, 2]', 6, NULL, '2026-12-24 20:54:54.120142');
INSERT INTO public.attempts VALUES (6, 'huggins', 1, '[2, 0, 2, 1, 1, 0]', '[2, 0, 2, 1, 1, 0]', 6, NULL, '2026-12-24 20:54:54.093894');
INSERT INTO public.attempts VALUES (6, 'sides', 1, '["left", "left", "right", "right", "left", "left"]', '["left", "left", "right", "right", "left", "left"]', 6, NULL, '2026-12-24 20:54:54.072823');
INSERT INTO public.attempts VALUES (7, 'antiphase', 1, '[1, 2, 1, 2, 1, 2]', '[1, 2, 1, 2, 1, 2]', 6, NULL, '2026-12-24 20:54:54.237934');
INSERT INTO public.attempts VALUES (7, 'huggins', 1, '[0, 0, 0, 1, 1, 0]', '[0, 0, 0, 1, 1, 0]', 6, NULL, '2026-12-24 20:54:54.217133');
INSERT INTO public.attempts VALUES (7, 'learning', 1, '[1, 1]', '[-60.0, 60.0]', 2, NULL, '2026-12-24 20:54:54.257928');
INSERT INTO public.attempts VALUES (7, 'sides', 1, '["left", "right", "left", "left", "left", "right"]', '["left", "right", "left", "left", "left", "right"]', 6, NULL, '2026-12-24 20:54:54.196146');
INSERT INTO public.attempts VALUES (8, 'antiphase', 1, '[1, 2, 2, 0, 1, 2]', '[1, 2, 2, 0, 1, 2]', 6, NULL, '2026-12-24 20:54:54.392919');
INSERT INTO public.attempts VALUES (8, 'huggins', 1, '[0, 2, 2, 2, 0, 2]', '[0, 2, 2, 2, 0, 2]', 6, NULL, '2026-12-24 20:54:54.371037');
INSERT INTO public.attempts VALUES (8, 'learning', 1, '[1, 1]', '[-60.0, 60.0]', 2, NULL, '2026-12-24 20:54:54.411744');
INSERT INTO public.attempts VALUES (8, 'sides', 1, '["right", "left", "right", "right", "left", "right"]', '["right", "left", "right", "right", "left", "right"]', 6, NULL, '2026-12-24 20:54:54.341453');
INSERT INTO public.attempts VALUES (8, 'training', 1, '[-60.0, 60.0]', '[-60.0, 60.0]', 2, NULL, '2026-12-24 20:54:54.433523');
INSERT INTO public.attempts VALUES (9, 'antiphase', 1, '[0, 2, 1, 1, 2, 0]', '[0, 2, 1, 1, 2, 0]', 6, NULL, '2026-12-24 20:54:54.589924');
INSERT INTO public.attempts VALUES (9, 'huggins', 1, '[0, 2, 0, 1, 2, 2]', '[0, 2, 0, 1, 2, 2]', 6, NULL, '2026-12-24 20:54:54.565716');
INSERT INTO public.attempts VALUES (9, 'learning', 1, '[1, 1]', '[-60.0, 60.0]', 2, NULL, '2026-12-24 20:54:54.61684');
INSERT INTO public.attempts VALUES (9, 'sides', 1, '["right", "right", "right", "left", "right", "left"]', '["right", "right", "right", "left", "right", "left"]', 6, NULL, '2026-12-24 20:54:54.541465');
INSERT INTO public.attempts VALUES (9, 'training', 1, '[60.0, -60.0]', '[60.0, -60.0]', 2, NULL, '2026-12-24 20:54:54.641425');
INSERT INTO public.attempts VALUES (10, 'antiphase', 1, '[2, 1, 1, 0, 2, 1]', '[2, 1, 1, 0, 2, 1]', 6, NULL, '2026-12-24 20:54:54.847825');
INSERT INTO public.attempts VALUES (10, 'huggins', 1, '[2, 1, 2, 1, 1, 0]', '[2, 1, 2, 1, 1, 0]', 6, NULL, '2026-12-24 20:54:54.82392');
INSERT INTO public.attempts VALUES (10, 'learning', 1, '[1, 1]', '[-60.0, 60.0]', 2, NULL, '2026-12-24 20:54:54.869502');
INSERT INTO public.attempts VALUES (10, 'sides', 1, '["left", "right", "right", "left", "left", "right"]', '["left", "right", "right", "left", "left", "right"]', 6, NULL, '2026-12-24 20:54:54.79247');
INSERT INTO public.attempts VALUES (10, 'training', 1, '[-60.0, 60.0]', '[-60.0, 60.0]', 2, NULL, '2026-12-24 20:54:54.891465');
INSERT INTO public.attempts VALUES (11, 'sides', 1, '["left", "left", "left", "left", "left", "left"]', '["left", "left", "right", "left", "left", "right"]', 4, 'unclear', '2026-12-24 20:54:55.003039');
INSERT INTO public.attempts VALUES (12, 'huggins', 1, '[2, 2, 2, 2, 2, 2]', '[2, 0, 1, 0, 0, 2]', 2, 'failed', '2026-12-24 20:54:55.104735');
INSERT INTO public.attempts VALUES (12, 'huggins', 2, '[0, 0, 0, 0, 0, 0]', '[0, 2, 1, 0, 1, 1]', 2, 'failed', '2026-12-24 20:54:55.130116');
INSERT INTO public.attempts VALUES (12, 'sides', 1, '["left", "right", "right", "right", "left", "right"]', '["left", "right", "right", "right", "left", "right"]', 6, NULL, '2026-12-24 20:54:55.075867');
INSERT INTO public.attempts VALUES (13, 'antiphase', 1, '[2, 0, 1, 2, 0, 2]', '[2, 0, 1, 2, 0, 2]', 6, NULL, '2026-12-24 20:54:55.275482');
INSERT INTO public.attempts VALUES (13, 'huggins', 1, '[2, 1, 1, 1, 0, 2]', '[2, 1, 1, 1, 0, 2]', 6, NULL, '2026-12-24 20:54:55.237343');
INSERT INTO public.attempts VALUES (13, 'learning', 1, '[1, 1]', '[-60.0, 60.0]', 2, NULL, '2026-12-24 20:54:55.297148');
INSERT INTO public.attempts VALUES (13, 'sides', 1, '["right", "left", "right", "left", "right", "left"]', '["right", "left", "right", "left", "right", "left"]', 6, NULL, '2026-12-24 20:54:55.213494');
INSERT INTO public.attempts VALUES (13, 'training', 1, '[-60.0, 60.0]', '[-60.0, 60.0]', 2, NULL, '2026-12-24 20:54:55.321198');
INSERT INTO public.attempts VALUES (14, 'antiphase', 1, '[2, 0, 1, 0, 2, 0]', '[2, 0, 1, 0, 2, 0]', 6, NULL, '2026-12-24 20:54:55.519269');
INSERT INTO public.attempts VALUES (14, 'huggins', 1, '[2, 0, 1, 2, 2, 1]', '[2, 0, 1, 2, 2, 1]', 6, NULL, '2026-12-24 20:54:55.49711');
INSERT INTO public.attempts VALUES (14, 'learning', 1, '[1, 1]', '[-60.0, 60.0]', 2, NULL, '2026-12-24 20:54:55.540247');
INSERT INTO public.attempts VALUES (14, 'sides', 1, '["left", "right", "left", "right", "left", "left"]', '["left", "right", "left", "right", "left", "left"]', 6, NULL, '2026-12-24 20:54:55.466217');
INSERT INTO public.attempts VALUES (14, 'training', 1, '[60.0, -60.0]', '[60.0, -60.0]', 2, NULL, '2026-12-24 20:54:55.562436');
INSERT INTO public.attempts VALUES (15, 'huggins', 1, '[0, 2, 0, 2, 2, 0]', '[0, 2, 0, 2, 2, 0]', 6, NULL, '2026-12-24 20:54:55.711475');
INSERT INTO public.attempts VALUES (15, 'sides', 1, '["right", "left", "left", "right", "left", "left"]', '["right", "left", "left", "right", "left", "left"]', 6, NULL, '2026-12-24 20:54:55.689897');
INSERT INTO public.attempts VALUES (17, 'learning', 1, '[1, 1]', '[-60.0, 60.0]', 2, NULL, '2026-12-24 20:54:56.640864');
INSERT INTO public.attempts VALUES (17, 'sides', 1, '["right", "left", "left", "right", "right", "left"]', '["right", "left", "left", "right", "right", "left"]', 6, NULL, '2026-12-24 20:54:56.620249');
INSERT INTO public.attempts VALUES (17, 'training', 1, '[60.0, -60.0]', '[60.0, -60.0]', 2, NULL, '2026-12-24 20:54:56.664336');
INSERT INTO public.attempts VALUES (18, 'learning', 1, '[1, 1]', '[-60.0, 60.0]', 2, NULL, '2026-12-24 20:54:56.95461');
INSERT INTO public.attempts VALUES (18, 'sides', 1, '["left", "right", "left", "right", "left", "left"]', '["left", "right", "left", "right", "left", "left"]', 6, NULL, '2026-12-24 20:54:56.923569');
INSERT INTO public.attempts VALUES (18, 'training', 1, '[60.0, -60.0]', '[60.0, -60.0]', 2, NULL, '2026-12-24 20:54:56.980315');
INSERT INTO public.attempts VALUES (19, 'learning', 1, '[1, 1]', '[-60.0, 60.0]', 2, NULL, '2026-12-24 20:54:57.282029');
INSERT INTO public.attempts VALUES (19, 'sides', 1, '["right", "right", "left", "right", "left", "right"]', '["right", "right", "left", "right", "left", "right"]', 6, NULL, '2026-12-24 20:54:57.256597');
INSERT INTO public.attempts VALUES (19, 'training', 1, '[60.0, -60.0]', '[60.0, -60.0]', 2, NULL, '2026-12-24 20:54:57.305375');
INSERT INTO public.attempts VALUES (20, 'learning', 1, '[1, 1]', '[-60.0, 60.0]', 2, NULL, '2026-12-24 20:54:57.634673');
INSERT INTO public.attempts VALUES (20, 'sides', 1, '["left", "left", "right", "right", "right", "right"]', '["left", "left", "right", "right", "right", "right"]', 6, NULL, '2026-12-24 20:54:57.59089');
INSERT INTO public.attempts VALUES (20, 'training', 1, '[60.0, -60.0]', '[60.0, -60.0]', 2, NULL, '2026-12-24 20:54:57.65847');
INSERT INTO public.attempts VALUES (21, 'learning', 1, '[1, 1]', '[-60.0, 60.0]', 2, NULL, '2026-12-24 20:54:57.993495');
INSERT INTO public.attempts VALUES (21, 'sides', 1, '["left", "right", "right", "right", "right", "left"]', '["left", "right", "right", "right", "right", "left"]', 6, NULL, '2026-12-24 20:54:57.971726');
INSERT INTO public.attempts VALUES (21, 'training', 1, '[60.0, -60.0]', '[60.0, -60.0]', 2, NULL, '2026-12-24 20:54:58.029771');
INSERT INTO public.attempts VALUES (22, 'learning', 1, '[1, 1]', '[-60.0, 60.0]', 2, NULL, '2026-12-24 20:54:58.279539');
INSERT INTO public.attempts VALUES (22, 'sides', 1, '["left", "right", "right", "right", "left", "right"]', '["left", "right", "right", "right", "left", "right"]', 6, NULL, '2026-12-24 20:54:58.258859');
INSERT INTO public.attempts VALUES (22, 'training', 1, '[60.0, -60.0]', '[60.0, -60.0]', 2, NULL, '2026-12-24 20:54:58.301602');
INSERT INTO public.attempts VALUES (23, 'learning', 1, '[1, 1]', '[-60.0, 60.0]', 2, NULL, '2026-12-24 20:54:58.587649');
INSERT INTO public.attempts VALUES (23, 'sides', 1, '["right", "right", "left", "left", "left", "right"]', '["right", "right", "left", "left", "left", "right"]', 6, NULL, '2026-12-24 20:54:58.566636');
INSERT INTO public.attempts VALUES (23, 'training', 1, '[60.0, -60.0]', '[60.0, -60.0]', 2, NULL, '2026-12-24 20:54:58.609747');
INSERT INTO public.attempts VALUES (24, 'learning', 1, '[1, 1]', '[-60.0, 60.0]', 2, NULL, '2026-12-24 20:54:58.920769');
INSERT INTO public.attempts VALUES (24, 'sides', 1, '["right", "right", "left", "right", "left", "left"]', '["right", "right", "left", "right", "left", "left"]', 6, NULL, '2026-12-24 20:54:58.870894');
INSERT INTO public.attempts VALUES (24, 'training', 1, '[-60.0, 60.0]', '[-60.0, 60.0]', 2, NULL, '2026-12-24 20:54:58.96346');
INSERT INTO public.attempts VALUES (25, 'learning', 1, '[1, 1]', '[-60.0, 60.0]', 2, NULL, '2026-12-24 20:54:59.300984');
INSERT INTO public.attempts VALUES (25, 'sides', 1, '["right", "right", "right", "left", "left", "right"]', '["right", "right", "right", "left", "left", "right"]', 6, NULL, '2026-12-24 20:54:59.276825');
INSERT INTO public.attempts VALUES (25, 'training', 1, '[-60.0, 60.0]', '[-60.0, 60.0]', 2, NULL, '2026-12-24 20:54:59.330704');
INSERT INTO public.attempts VALUES (26, 'learning', 1, '[1, 1]', '[-60.0, 60.0]', 2, NULL, '2026-12-24 20:54:59.694374');
INSERT INTO public.attempts VALUES (26, 'sides', 1, '["right", "left", "right", "left", "left", "left"]', '["right", "left", "right", "left", "left", "left"]', 6, NULL, '2026-12-24 20:54:59.657755');
INSERT INTO public.attempts VALUES (26, 'training', 1, '[60.0, -60.0]', '[60.0, -60.0]', 2, NULL, '2026-12-24 20:54:59.731824');
INSERT INTO public.attempts VALUES (27, 'learning', 1, '[1, 1]', '[-60.0, 60.0]', 2, NULL, '2026-12-24 20:55:00.040482');
INSERT INTO public.attempts VALUES (27, 'sides', 1, '["right", "left", "right", "right", "right", "left"]', '["right", "left", "right", "right", "right", "left"]', 6, NULL, '2026-12-24 20:55:00.016792');
INSERT INTO public.attempts VALUES (27, 'training', 1, '[60.0, -60.0]', '[60.0, -60.0]', 2, NULL, '2026-12-24 20:55:00.07335');
INSERT INTO public.attempts VALUES (28, 'learning', 1, '[1, 1]', '[-60.0, 60.0]', 2, NULL, '2026-12-24 20:55:00.348784');
INSERT INTO public.attempts VALUES (28, 'sides', 1, '["left", "right", "left", "left", "right", "right"]', '["left", "right", "left", "left", "right", "right"]', 6, NULL, '2026-12-24 20:55:00.32454');
INSERT INTO public.attempts VALUES (28, 'training', 1, '[60.0, -60.0]', '[60.0, -60.0]', 2, NULL, '2026-12-24 20:55:00.375349');
INSERT INTO public.attempts VALUES (29, 'learning', 1, '[1, 1]', '[-60.0, 60.0]', 2, NULL, '2026-12-24 20:55:00.675548');
INSERT INTO public.attempts VALUES (29, 'sides', 1, '["left", "left", "right", "right", "right", "right"]', '["left", "left", "right", "right", "right", "right"]', 6, NULL, '2026-12-24 20:55:00.648261');
INSERT INTO public.attempts VALUES (29, 'training', 1, '[-60.0, 60.0]', '[-60.0, 60.0]', 2, NULL, '2026-12-24 20:55:00.72172');
INSERT INTO public.attempts VALUES (30, 'learning', 1, '[1, 1]', '[-60.0, 60.0]', 2, NULL, '2026-12-24 20:55:01.010401');
INSERT INTO public.attempts VALUES (30, 'sides', 1, '["right", "left", "right", "right", "right", "left"]', '["right", "left", "right", "right", "right", "left"]', 6, NULL, '2026-12-24 20:55:00.984425');
INSERT INTO public.attempts VALUES (30, 'training', 1, '[60.0, -60.0]', '[60.0, -60.0]', 2, NULL, '2026-12-24 20:55:01.033754');
INSERT INTO public.attempts VALUES (31, 'learning', 1, '[1, 1]', '[-60.0, 60.0]', 2, NULL, '2026-12-24 20:55:01.340044');
INSERT INTO public.attempts VALUES (31, 'sides', 1, '["right", "left", "right", "left", "left", "left"]', '["right", "left", "right", "left", "left", "left"]', 6, NULL, '2026-12-24 20:55:01.311803');
INSERT INTO public.attempts VALUES (31, 'training', 1, '[60.0, -60.0]', '[60.0, -60.0]', 2, NULL, '2026-12-24 20:55:01.363741');
INSERT INTO public.attempts VALUES (34, 'learning', 1, '[1, 1]', '[-60.0, 60.0]', 2, NULL, '2026-12-24 20:55:01.740753');
INSERT INTO public.attempts VALUES (34, 'sides', 1, '["left", "right", "right", "left", "right", "left"]', '["left", "right", "right", "left", "right", "left"]', 6, NULL, '2026-12-24 20:55:01.720137');
INSERT INTO public.attempts VALUES (34, 'training', 1, '[60.0, -60.0]', '[60.0, -60.0]', 2, NULL, '2026-12-24 20:55:01.763955');
INSERT INTO public.attempts VALUES (35, 'learning', 1, '[1, 1]', '[-60.0, 60.0]', 2, NULL, '2026-12-24 20:55:02.005854');
INSERT INTO public.attempts VALUES (35, 'sides', 1, '["left", "left", "left", "right", "right", "left"]', '["left", "left", "left", "right", "right", "left"]', 6, NULL, '2026-12-24 20:55:01.984431');
INSERT INTO public.attempts VALUES (35, 'training', 1, '[-60.0, 60.0]', '[-60.0, 60.0]', 2, NULL, '2026-12-24 20:55:02.028526');
INSERT INTO public.attempts VALUES (37, 'learning', 1, '[1, 1]', '[-60.0, 60.0]', 2, NULL, '2026-12-24 20:55:02.283848');
INSERT INTO public.attempts VALUES (37, 'learning', 2, '[1, 1]', '[-60.0, 60.0]', 2, NULL, '2026-12-24 20:55:02.50772');
INSERT INTO public.attempts VALUES (37, 'sides', 1, '["right", "right", "right", "left", "left", "right"]', '["right", "right", "right", "left", "left", "right"]', 6, NULL, '2026-12-24 20:55:02.26003');
INSERT INTO public.attempts VALUES (37, 'training', 1, '[60.0, -60.0]', '[-60.0, 60.0]', 0, 'missed', '2026-12-24 20:55:02.389096');
INSERT INTO public.attempts VALUES (39, 'learning', 1, '[1, 1]', '[-60.0, 60.0]', 2, NULL, '2026-12-24 20:55:02.902737');
INSERT INTO public.attempts VALUES (39, 'sides', 1, '["left", "right", "left", "right", "right", "right"]', '["left", "right", "left", "right", "right", "right"]', 6, NULL, '2026-12-24 20:55:02.881435');
INSERT INTO public.attempts VALUES (39, 'training', 1, '[-60.0, 60.0]', '[-60.0, 60.0]', 2, NULL, '2026-12-24 20:55:02.925532');
INSERT INTO public.attempts VALUES (40, 'learning', 1, '[1, 1]', '[-60.0, 60.0]', 2, NULL, '2026-12-24 20:55:03.08879');
INSERT INTO public.attempts VALUES (40, 'sides', 1, '["right", "left", "left", "left", "right", "right"]', '["right", "left", "left", "left", "right", "right"]', 6, NULL, '2026-12-24 20:55:03.047945');
INSERT INTO public.attempts VALUES (40, 'training', 1, '[60.0, -60.0]', '[60.0, -60.0]', 2, NULL, '2026-12-24 20:55:03.117178');
INSERT INTO public.attempts VALUES (41, 'antiphase', 1, '[2, 1, 2, 1, 0, 0]', '[2, 1, 2, 1, 0, 0]', 6, NULL, '2026-12-24 20:55:03.366732');
INSERT INTO public.attempts VALUES (41, 'huggins', 1, '[2, 0, 0, 2, 1, 1]', '[2, 0, 0, 2, 1, 1]', 6, NULL, '2026-12-24 20:55:03.345951');
INSERT INTO public.attempts VALUES (41, 'learning', 1, '[1, 1]', '[-60.0, 60.0]', 2, NULL, '2026-12-24 20:55:03.386309');
INSERT INTO public.attempts VALUES (41, 'sides', 1, '["left", "right", "left", "left", "right", "left"]', '["left", "right", "left", "left", "right", "left"]', 6, NULL, '2026-12-24 20:55:03.323919');
INSERT INTO public.attempts VALUES (41, 'training', 1, '[-60.0, 60.0]', '[-60.0, 60.0]', 2, NULL, '2026-12-24 20:55:03.407339');
INSERT INTO public.attempts VALUES (42, 'antiphase', 1, '[2, 1, 2, 0, 2, 2]', '[2, 1, 2, 0, 2, 2]', 6, NULL, '2026-12-24 20:55:03.579505');
INSERT INTO public.attempts VALUES (42, 'sides', 1, '["left", "right", "left", "left", "right", "right"]', '["left", "right", "left", "left", "right", "right"]', 6, NULL, '2026-12-24 20:55:03.538343');
INSERT INTO public.attempts VALUES (43, 'learning', 1, '[1, 1]', '[-60.0, 60.0]', 2, NULL, '2026-12-24 20:55:03.809043');
INSERT INTO public.attempts VALUES (43, 'sides', 1, '["left", "right", "right", "right", "left", "left"]', '["left", "right", "right", "right", "left", "left"]', 6, NULL, '2026-12-24 20:55:03.787281');
INSERT INTO public.attempts VALUES (43, 'training', 1, '[-60.0, 60.0]', '[-60.0, 60.0]', 2, NULL, '2026-12-24 20:55:03.832481');
INSERT INTO public.attempts VALUES (44, 'antiphase', 1, '[2, 1, 0, 1, 1, 0]', '[2, 1, 0, 1, 1, 0]', 6, NULL, '2026-12-24 20:55:04.128065');
INSERT INTO public.attempts VALUES (44, 'huggins', 1, '[0, 2, 2, 2, 0, 0]', '[0, 2, 2, 2, 0, 0]', 6, NULL, '2026-12-24 20:55:04.105941');
INSERT INTO public.attempts VALUES (44, 'learning', 1, '[1, 1]', '[-60.0, 60.0]', 2, NULL, '2026-12-24 20:55:04.148311');
INSERT INTO public.attempts VALUES (44, 'sides', 1, '["right", "left", "right", "left", "left", "right"]', '["right", "left", "right", "left", "left", "right"]', 6, NULL, '2026-12-24 20:55:04.083252');
INSERT INTO public.attempts VALUES (44, 'training', 1, '[-60.0, 60.0]', '[-60.0, 60.0]', 2, NULL, '2026-12-24 20:55:04.16966');
INSERT INTO public.attempts VALUES (45, 'antiphase', 1, '[2, 1, 0, 1, 2, 2]', '[2, 1, 0, 1, 2, 2]', 6, NULL, '2026-12-24 20:55:04.332288');
INSERT INTO public.attempts VALUES (45, 'sides', 1, '["left", "right", "left", "right", "right", "left"]', '["left", "right", "left", "right", "right", "left"]', 6, NULL, '2026-12-24 20:55:04.306187');
INSERT INTO public.attempts VALUES (46, 'learning', 1, '[1, 1]', '[-60.0, 60.0]', 2, NULL, '2026-12-24 20:55:04.549362');
INSERT INTO public.attempts VALUES (46, 'sides', 1, '["right", "right", "left", "right", "left", "left"]', '["right", "right", "left", "right", "left", "left"]', 6, NULL, '2026-12-24 20:55:04.529436');
INSERT INTO public.attempts VALUES (46, 'training', 1, '[-60.0, 60.0]', '[-60.0, 60.0]', 2, NULL, '2026-12-24 20:55:04.571678');
INSERT INTO public.attempts VALUES (47, 'antiphase', 1, '[0, 1, 1, 1, 1, 2]', '[0, 1, 1, 1, 1, 2]', 6, NULL, '2026-12-24 20:55:04.863295');
INSERT INTO public.attempts VALUES (47, 'huggins', 1, '[2, 1, 1, 2, 0, 0]', '[2, 1, 1, 2, 0, 0]', 6, NULL, '2026-12-24 20:55:04.840923');
INSERT INTO public.attempts VALUES (47, 'learning', 1, '[1, 1]', '[-60.0, 60.0]', 2, NULL, '2026-12-24 20:55:04.883048');
INSERT INTO public.attempts VALUES (47, 'sides', 1, '["left", "left", "left", "right", "right", "right"]', '["left", "left", "left", "right", "right", "right"]', 6, NULL, '2026-12-24 20:55:04.816066');
INSERT INTO public.attempts VALUES (47, 'training', 1, '[-60.0, 60.0]', '[-60.0, 60.0]', 2, NULL, '2026-12-24 20:55:04.904253');
INSERT INTO public.attempts VALUES (48, 'antiphase', 1, '[1, 2, 1, 0, 2, 0]', '[1, 2, 1, 0, 2, 0]', 6, NULL, '2026-12-24 20:55:05.081381');
INSERT INTO public.attempts VALUES (48, 'sides', 1, '["left", "left", "right", "left", "left", "right"]', '["left", "left", "right", "left", "left", "right"]', 6, NULL, '2026-12-24 20:55:05.049813');
INSERT INTO public.attempts VALUES (49, 'learning', 1, '[1, 1]', '[-60.0, 60.0]', 2, NULL, '2026-12-24 20:55:05.259601');
INSERT INTO public.attempts VALUES (49, 'sides', 1, '["right", "right", "left", "left", "right", "right"]', '["right", "right", "left", "left", "right", "right"]', 6, NULL, '2026-12-24 20:55:05.237723');
INSERT INTO public.attempts VALUES (49, 'training', 1, '[60.0, -60.0]', '[60.0, -60.0]', 2, NULL, '2026-12-24 20:55:05.274332');
INSERT INTO public.attempts VALUES (50, 'antiphase', 1, '[2, 2, 1, 2, 0, 2]', '[2, 2, 1, 2, 0, 2]', 6, NULL, '2026-12-24 20:55:05.466302');
INSERT INTO public.attempts VALUES (50, 'huggins', 1, '[1, 0, 2, 2, 2, 0]', '[1, 0, 2, 2, 2, 0]', 6, NULL, '2026-12-24 20:55:05.45506');
INSERT INTO public.attempts VALUES (50, 'learning', 1, '[1, 1]', '[-60.0, 60.0]', 2, NULL, '2026-12-24 20:55:05.47704');
INSERT INTO public.attempts VALUES (50, 'sides', 1, '["left", "right", "left", "left", "right", "left"]', '["left", "right", "left", "left", "right", "left"]', 6, NULL, '2026-12-24 20:55:05.443557');
INSERT INTO public.attempts VALUES (50, 'training', 1, '[-60.0, 60.0]', '[-60.0, 60.0]', 2, NULL, '2026-12-24 20:55:05.48956');
INSERT INTO public.attempts VALUES (51, 'antiphase', 1, '[1, 2, 0, 0, 1, 1]', '[1, 2, 0, 0, 1, 1]', 6, NULL, '2026-12-24 20:55:05.652528');
INSERT INTO public.attempts VALUES (51, 'sides', 1, '["left", "left", "right", "right", "left", "left"]', '["left", "left", "right", "right", "left", "left"]', 6, NULL, '2026-12-24 20:55:05.632241');
INSERT INTO public.attempts VALUES (52, 'antiphase', 1, '[0, 1, 2, 1, 1, 0]', '[2, 0, 1, 0, 0, 2]', 0, 'failed', '2026-12-24 20:55:05.779242');
INSERT INTO public.attempts VALUES (52, 'antiphase', 2, '[1, 0, 2, 0, 0, 1]', '[0, 2, 1, 2, 2, 0]', 0, 'failed', '2026-12-24 20:55:05.797609');
INSERT INTO public.attempts VALUES (52, 'sides', 1, '["right", "left", "right", "left", "left", "right"]', '["right", "left", "right", "left", "left", "right"]', 6, NULL, '2026-12-24 20:55:05.757687');


INSERT INTO public.device_changes VALUES (10, 'abcdefgh', 'resumed', 44100, 2, '2026-12-24 20:54:54.927715', NULL, NULL);


INSERT INTO public.events VALUES (1, 1, NULL, 'created', 'generated (lombard, seed 0)', '2026-12-24 20:54:50.968457', '(command line)');
INSERT INTO public.events VALUES (2, 2, NULL, 'created', 'from own', '2026-12-24 20:54:51.034257', '(command line)');
INSERT INTO public.events VALUES (3, 1, NULL, 'edited', 'headphone_check, stop_on_failed_check', '2026-12-24 20:54:51.129758', '(command line)');
INSERT INTO public.events VALUES (4, 1, NULL, 'state changed', 'from draft to open', '2026-12-24 20:54:51.183619', '(command line)');
INSERT INTO public.events VALUES (5, 2, NULL, 'edited', 'consent, recruiting, completion_url', '2026-12-24 20:54:51.670912', '(command line)');
INSERT INTO public.events VALUES (6, 2, NULL, 'state changed', 'from draft to open', '2026-12-24 20:54:51.736518', '(command line)');
INSERT INTO public.events VALUES (7, NULL, NULL, 'password reset', 'owner', '2026-12-24 20:54:52.103879', '');
INSERT INTO public.events VALUES (8, NULL, NULL, 'password chosen', 'owner', '2026-12-24 20:54:53.561146', 'owner');
INSERT INTO public.events VALUES (9, 1, NULL, 'a volunteer withdrew', 'their data were erased', '2026-12-24 20:54:55.898069', '');
INSERT INTO public.events VALUES (10, 1, 13, 'excluded', 'Wore one earbud', '2026-12-24 20:54:55.960977', '(command line)');
INSERT INTO public.events VALUES (11, 2, NULL, 'personal links made', '2', '2026-12-24 20:54:55.99859', '(command line)');
INSERT INTO public.events VALUES (12, 3, NULL, 'created', 'from clinic', '2026-12-24 20:54:56.165686', '(command line)');
INSERT INTO public.events VALUES (13, 3, NULL, 'edited', 'title, consent, instructions, contact, trial_question, sound_word, consent_boxes, questions, ask_image, fixed_volume_db, answer_step_deg, rest_every, volunteers_wanted, headphone_check, recruiting, completion_url, screened_out_url, visits', '2026-12-24 20:54:56.218542', '(command line)');
INSERT INTO public.events VALUES (14, 3, NULL, 'state changed', 'from draft to open', '2026-12-24 20:54:56.262072', '(command line)');
INSERT INTO public.events VALUES (15, 4, NULL, 'created', 'from free', '2026-12-24 20:54:56.322172', '(command line)');
INSERT INTO public.events VALUES (16, 4, NULL, 'edited', 'text_format, headphone_check, recruiting, sona_parameter, hours_between_visits', '2026-12-24 20:54:56.365493', '(command line)');
INSERT INTO public.events VALUES (17, 4, NULL, 'state changed', 'from draft to open', '2026-12-24 20:54:56.405257', '(command line)');
INSERT INTO public.events VALUES (18, 3, NULL, 'personal links made', '18', '2026-12-24 20:54:56.443699', '(command line)');
INSERT INTO public.events VALUES (19, 3, NULL, 'a volunteer withdrew', 'their data were erased', '2026-12-24 20:55:02.749167', '');
INSERT INTO public.events VALUES (20, NULL, NULL, 'invited', 'the owner, as owner', '2026-12-24 20:55:05.809549', '');
INSERT INTO public.events VALUES (21, NULL, NULL, 'password chosen', 'the owner', '2026-12-24 20:55:06.28486', 'the owner');
INSERT INTO public.events VALUES (22, NULL, NULL, 'invited', 'the viewer, as viewer', '2026-12-24 20:55:06.315801', '');
INSERT INTO public.events VALUES (23, NULL, NULL, 'password chosen', 'the viewer', '2026-12-24 20:55:06.562519', 'the viewer');
INSERT INTO public.events VALUES (24, NULL, NULL, 'invited', 'the editor, as editor', '2026-12-24 20:55:06.585826', '');
INSERT INTO public.events VALUES (25, NULL, NULL, 'password chosen', 'the editor', '2026-12-24 20:55:06.853135', 'the editor');
INSERT INTO public.events VALUES (26, 2, NULL, 'personal links made', '1', '2026-12-24 20:55:06.889083', 'the editor');
INSERT INTO public.events VALUES (27, 5, NULL, 'created', 'as a copy of clinic', '2026-12-24 20:55:06.920599', '(command line)');
INSERT INTO public.events VALUES (28, NULL, NULL, 'invited', 'the newcomer, as viewer', '2026-12-24 20:55:06.946283', '(command line)');


INSERT INTO public.invitations VALUES (1, 2, '768bbe3d5a3e3fa28143', NULL, NULL);
INSERT INTO public.invitations VALUES (2, 2, 'de8267fb5f5e9d659e7f', NULL, NULL);
INSERT INTO public.invitations VALUES (3, 3, '4b736bc587eae57cbb10', 'P00', 'normal hearing');
INSERT INTO public.invitations VALUES (4, 3, '8862e142bc3e6afd67e3', 'P01', 'hearing loss');
INSERT INTO public.invitations VALUES (5, 3, '2c7e8501635a3eb94d45', 'P02', 'normal hearing');
INSERT INTO public.invitations VALUES (6, 3, '1f3ced02c184075d6fdf', 'P03', 'hearing loss');
INSERT INTO public.invitations VALUES (7, 3, '3e63ea38de50c18f4af3', 'P04', 'normal hearing');
INSERT INTO public.invitations VALUES (8, 3, 'dbd4ebe5e252d339c7c1', 'P05', 'hearing loss');
INSERT INTO public.invitations VALUES (9, 3, 'ec05ec2ba31313b9f543', 'P06', 'normal hearing');
INSERT INTO public.invitations VALUES (10, 3, 'f817fe593504474cea89', 'P07', 'hearing loss');
INSERT INTO public.invitations VALUES (11, 3, 'fc3c87eedffdf08ea911', 'P08', 'normal hearing');
INSERT INTO public.invitations VALUES (12, 3, '200f3da96961bc444473', 'P09', 'hearing loss');
INSERT INTO public.invitations VALUES (13, 3, 'b29f13728487843e32cd', 'P10', 'normal hearing');
INSERT INTO public.invitations VALUES (14, 3, '4507f14bd1957997db1b', 'P11', 'hearing loss');
INSERT INTO public.invitations VALUES (15, 3, '2e2a0f84aed5bc11259b', 'P12', 'normal hearing');
INSERT INTO public.invitations VALUES (16, 3, '763a9b95289b59da26f6', 'P13', 'hearing loss');
INSERT INTO public.invitations VALUES (17, 3, 'eda20e890eae413ad0a7', 'P14', 'normal hearing');
INSERT INTO public.invitations VALUES (18, 3, '4ac08712cb865ffa9dd5', 'P15', 'hearing loss');
INSERT INTO public.invitations VALUES (19, 3, '778046aa4fa9c13c2bd1', 'P16', 'normal hearing');
INSERT INTO public.invitations VALUES (20, 3, '213f64cf6bdca2b9b6b7', 'P17', 'hearing loss');
INSERT INTO public.invitations VALUES (21, 2, '7cac63f0f5ac6e377d3d', NULL, NULL);


INSERT INTO public.stimuli VALUES (1, 1, 'learning/ANCHOR_-60deg.wav', 'learning', 'ANCHOR', NULL, NULL, -60, 'fab2ab06cca5ee24f70325ef0ab462fd3e6cdb2f32e937824087b960e7910cf0', '{"predicted_azimuth_deg": -59.5, "predicted_spread_deg": 4.0, "itd_ms": -0.64, "ild_db": -9.29, "coherence": 0.983, "level_dbfs": -25.99}', 0.5, '{}');
INSERT INTO public.stimuli VALUES (2, 1, 'learning/ANCHOR_60deg.wav', 'learning', 'ANCHOR', NULL, NULL, 60, '795e8f29ee66f46bc11c9cc411dab3372019cfca4951b066d9044cdc090d10a1', '{"predicted_azimuth_deg": 59.8, "predicted_spread_deg": 4.1, "itd_ms": 0.64, "ild_db": 9.39, "coherence": 0.983, "level_dbfs": -25.98}', 0.5, '{}');
INSERT INTO public.stimuli VALUES (3, 1, 'training/ANCHOR_-60deg.wav', 'training', 'ANCHOR', NULL, NULL, -60, '057e0fa62da3244dc7ffcad11eb9cbfe80b416cdf0230ebb5b79395640063a63', '{"predicted_azimuth_deg": -59.9, "predicted_spread_deg": 4.1, "itd_ms": -0.642, "ild_db": -9.367, "coherence": 0.984, "level_dbfs": -25.99}', 0.5, '{}');
INSERT INTO public.stimuli VALUES (4, 1, 'training/ANCHOR_60deg.wav', 'training', 'ANCHOR', NULL, NULL, 60, 'c8b8aac5c73ec0e362e6111b77f8f22f9454fe7d9f28864cc429eedb8f5b93db', '{"predicted_azimuth_deg": 59.6, "predicted_spread_deg": 4.1, "itd_ms": 0.64, "ild_db": 9.734, "coherence": 0.982, "level_dbfs": -25.99}', 0.5, '{}');
INSERT INTO public.stimuli VALUES (5, 1, 'testing/ANCHOR_30deg.wav', 'testing', 'ANCHOR', NULL, NULL, 30, '5072cea500ef0be0e5343ff2d906d601cfb8a83a0514707574649a336a87cefd', '{"predicted_azimuth_deg": 29.9, "predicted_spread_deg": 1.3, "itd_ms": 0.368, "ild_db": 5.826, "coherence": 0.979, "level_dbfs": -25.98}', 0.5, '{}');
INSERT INTO public.stimuli VALUES (6, 1, 'testing/RAW_0dB_run1.wav', 'testing', 'RAW', 0, 1, -60, '3fbd2c168e80802df0335e68a93a2f5ab516fe9560239e36fa02353e0e6a85b8', '{"predicted_azimuth_deg": -59.9, "predicted_spread_deg": 4.4, "itd_ms": -0.64, "ild_db": -9.516, "coherence": 0.982, "speech_azimuth_deg": 0.0, "predicted_speech_spread_deg": 0.3, "level_dbfs": -25.99}', 0.5, '{}');
INSERT INTO public.stimuli VALUES (7, 1, 'testing/RAW_30dB_run1.wav', 'testing', 'RAW', 30, 1, -60, '3fbd2c168e80802df0335e68a93a2f5ab516fe9560239e36fa02353e0e6a85b8', '{"predicted_azimuth_deg": -59.9, "predicted_spread_deg": 4.4, "itd_ms": -0.64, "ild_db": -9.516, "coherence": 0.982, "speech_azimuth_deg": 0.0, "predicted_speech_spread_deg": 0.3, "level_dbfs": -25.99}', 0.5, '{}');
INSERT INTO public.stimuli VALUES (8, 1, 'testing/MWF_0dB_run1.wav', 'testing', 'MWF', 0, 1, -60, 'f3e6ea41111bd2072e4c67939fe20d16911af288a746ad7047d680865cf7a6c4', '{"predicted_azimuth_deg": -8.0, "predicted_spread_deg": 14.8, "itd_ms": -0.054, "ild_db": -3.517, "coherence": 0.879, "speech_azimuth_deg": -2.3, "predicted_speech_spread_deg": 3.3, "level_dbfs": -25.99}', 0.5, '{}');
INSERT INTO public.stimuli VALUES (9, 1, 'testing/MWF_30dB_run1.wav', 'testing', 'MWF', 30, 1, -60, 'f3e6ea41111bd2072e4c67939fe20d16911af288a746ad7047d680865cf7a6c4', '{"predicted_azimuth_deg": -8.0, "predicted_spread_deg": 14.8, "itd_ms": -0.054, "ild_db": -3.517, "coherence": 0.879, "speech_azimuth_deg": -2.3, "predicted_speech_spread_deg": 3.3, "level_dbfs": -25.99}', 0.5, '{}');
INSERT INTO public.stimuli VALUES (10, 2, '0.wav', 'testing', 'A', NULL, NULL, -30, 'ea6180cc88a46904d5c98335f2545947ec23d2ba0650ba8eecb6f16800ecebc0', '{"predicted_azimuth_deg": -3.4, "predicted_spread_deg": 43.1, "itd_ms": -0.174, "ild_db": 0.306, "coherence": 0.109, "level_dbfs": -26.14}', 0.1, '{"talker": "1"}');
INSERT INTO public.stimuli VALUES (11, 2, '1.wav', 'testing', 'A', NULL, NULL, 30, '728fbea5bde03756b11e808d70fd815ff37810c445c76445c22df9ea9fdfbe03', '{"predicted_azimuth_deg": -2.9, "predicted_spread_deg": 47.8, "itd_ms": -0.372, "ild_db": -0.034, "coherence": 0.072, "level_dbfs": -25.88}', 0.1, '{"talker": "2"}');
INSERT INTO public.stimuli VALUES (12, 2, '2.wav', 'testing', 'B', NULL, NULL, -30, 'a936b569b466fbe1190ae4fdf6b1d43b5f5719dac917e4fa5af37e148fb80bb0', '{"predicted_azimuth_deg": 5.2, "predicted_spread_deg": 48.6, "itd_ms": -0.42, "ild_db": 0.192, "coherence": 0.071, "level_dbfs": -26.14}', 0.1, '{"talker": "1"}');
INSERT INTO public.stimuli VALUES (13, 2, '3.wav', 'testing', 'B', NULL, NULL, 30, '4eb3940d3538d2222bc6166bab4a2c99f9b43d08d20464138e471a01677e7ea1', '{"predicted_azimuth_deg": -38.3, "predicted_spread_deg": 85.3, "predicted_second_deg": 90.0, "itd_ms": 0.68, "ild_db": -0.371, "coherence": 0.052, "level_dbfs": -26.08}', 0.1, '{"talker": "2"}');
INSERT INTO public.stimuli VALUES (14, 3, '0.wav', 'learning', 'ANCHOR', NULL, NULL, -60, '974eaf1b78ea6035c0db9d2921bdc0a158f47262f4e76ad4d04fc2be13549938', '{"predicted_azimuth_deg": -60.0, "predicted_spread_deg": 11.0, "itd_ms": 0.0, "ild_db": -8.054, "coherence": 1.0, "level_dbfs": -26.09}', 0.06, '{}');
INSERT INTO public.stimuli VALUES (15, 3, '1.wav', 'learning', 'ANCHOR', NULL, NULL, 60, 'bab7c6edd94f3ed111a6efd7096030ef10d64872811d14b1db87832ed81808f7', '{"predicted_azimuth_deg": 60.0, "predicted_spread_deg": 9.5, "itd_ms": 0.0, "ild_db": 8.054, "coherence": 1.0, "level_dbfs": -24.76}', 0.06, '{}');
INSERT INTO public.stimuli VALUES (16, 3, '2.wav', 'training', 'ANCHOR', NULL, NULL, -60, '08f5ea495deb94815f8ec4ce7aba3563c2e3960a6506a4cf27918f7e0b4a7eec', '{"predicted_azimuth_deg": -60.0, "predicted_spread_deg": 9.6, "itd_ms": 0.0, "ild_db": -8.053, "coherence": 1.0, "level_dbfs": -24.88}', 0.06, '{}');
INSERT INTO public.stimuli VALUES (17, 3, '3.wav', 'training', 'ANCHOR', NULL, NULL, 60, '9efe42ed7e622781c3d0ffef2fdf2d7de326b49706cdd34f63965989db67538b', '{"predicted_azimuth_deg": 60.3, "predicted_spread_deg": 11.1, "itd_ms": 0.0, "ild_db": 8.054, "coherence": 1.0, "level_dbfs": -25.1}', 0.06, '{}');
INSERT INTO public.stimuli VALUES (18, 3, '4.wav', 'testing', 'ANCHOR', NULL, NULL, 45, 'a44fc31a3c454551ec1e01eee1a919ba61fa0b96e979f9077b09b34d14eb98ea', '{"predicted_azimuth_deg": 42.8, "predicted_spread_deg": 5.9, "itd_ms": 0.0, "ild_db": 6.419, "coherence": 1.0, "level_dbfs": -25.7}', 0.06, '{}');
INSERT INTO public.stimuli VALUES (19, 3, '4.wav', 'testing', 'ANCHOR', NULL, NULL, 45, 'a44fc31a3c454551ec1e01eee1a919ba61fa0b96e979f9077b09b34d14eb98ea', '{"predicted_azimuth_deg": 42.8, "predicted_spread_deg": 5.9, "itd_ms": 0.0, "ild_db": 6.419, "coherence": 1.0, "level_dbfs": -25.7}', 0.06, '{}');
INSERT INTO public.stimuli VALUES (20, 3, '5.wav', 'testing', 'RAW', 0, NULL, -60, 'a0db1b111d66b5c8191dd02e86bbd06e35d5e29fdc2e751350fc6502f1e35a49', '{"predicted_azimuth_deg": -59.5, "predicted_spread_deg": 9.6, "itd_ms": 0.0, "ild_db": -8.054, "coherence": 1.0, "level_dbfs": -25.91}', 0.06, '{"task": "speech", "words": "one tr\u00eas 0", "item": "000", "rating": "0.0"}');
INSERT INTO public.stimuli VALUES (21, 3, '6.wav', 'testing', 'RAW', 10, NULL, -60, 'e2819999335d3c38c8b3e3621a475dcfdd635c2db007d50f8374f00187d6181d', '{"predicted_azimuth_deg": -59.7, "predicted_spread_deg": 9.6, "itd_ms": 0.0, "ild_db": -8.054, "coherence": 1.0, "level_dbfs": -25.16}', 0.06, '{"task": "rating", "words": "one tr\u00eas 1", "item": "001", "rating": "10.5"}');
INSERT INTO public.stimuli VALUES (22, 3, '7.wav', 'testing', 'RAW', 0, NULL, 30, '617f727aed505bfd04a8b97379f6d99835e7150e87bdf91ed9d16175b3b344ca', '{"predicted_azimuth_deg": 27.9, "predicted_spread_deg": 3.2, "itd_ms": 0.0, "ild_db": 4.437, "coherence": 1.0, "level_dbfs": -25.47}', 0.06, '{"task": "speech", "words": "one tr\u00eas 2", "item": "000", "rating": "21.0"}');
INSERT INTO public.stimuli VALUES (23, 3, '8.wav', 'testing', 'RAW', 10, NULL, 30, 'b48e7f273ce35f348aa69d92b4122c26cdd7de65e9eec364812942f37b42b779', '{"predicted_azimuth_deg": 28.1, "predicted_spread_deg": 3.2, "itd_ms": 0.0, "ild_db": 4.437, "coherence": 1.0, "level_dbfs": -25.92}', 0.06, '{"task": "rating", "words": "one tr\u00eas 0", "item": "001", "rating": "31.5"}');
INSERT INTO public.stimuli VALUES (24, 3, '9.wav', 'testing', 'RAW', 0, NULL, 150, '5aa54b86f3951dc3a216a90a7a214703361a2f1196e850de65b59acdda16d7d1', '{"predicted_azimuth_deg": 27.9, "predicted_spread_deg": 3.2, "itd_ms": 0.0, "ild_db": 4.437, "coherence": 1.0, "level_dbfs": -25.68}', 0.06, '{"task": "speech", "words": "one tr\u00eas 1", "item": "000", "rating": "0.0"}');
INSERT INTO public.stimuli VALUES (25, 3, '10.wav', 'testing', 'RAW', 10, NULL, 150, '191ad02800c7d9be8d0162be16a10ca22498117be1428e53bf977ce9e683174d', '{"predicted_azimuth_deg": 27.8, "predicted_spread_deg": 3.3, "itd_ms": 0.0, "ild_db": 4.437, "coherence": 1.0, "level_dbfs": -25.51}', 0.06, '{"task": "rating", "words": "one tr\u00eas 2", "item": "001", "rating": "10.5"}');
INSERT INTO public.stimuli VALUES (26, 3, '11.wav', 'testing', 'Our filter', 0, NULL, -60, '1d0a708b4c8a406fded7b888a2e53d9f7b0d2e6c2b10bad1779e9adae48420f6', '{"predicted_azimuth_deg": -60.0, "predicted_spread_deg": 9.6, "itd_ms": 0.0, "ild_db": -8.053, "coherence": 1.0, "level_dbfs": -25.2}', 0.06, '{"task": "speech", "words": "one tr\u00eas 0", "item": "000", "rating": "21.0"}');
INSERT INTO public.stimuli VALUES (27, 3, '12.wav', 'testing', 'Our filter', 10, NULL, -60, 'de4ae829001cf9a43e470ffd85f5eb63ecf3ca450997c7e5467828a83992a81d', '{"predicted_azimuth_deg": -59.7, "predicted_spread_deg": 9.5, "itd_ms": 0.0, "ild_db": -8.054, "coherence": 1.0, "level_dbfs": -25.74}', 0.06, '{"task": "rating", "words": "one tr\u00eas 1", "item": "001", "rating": "31.5"}');
INSERT INTO public.stimuli VALUES (28, 3, '13.wav', 'testing', 'Our filter', 0, NULL, 30, '4f9ce1982b1425f2c931bbbde9c58f7e49f09bed0d2f673e5f4a16d67ab91a13', '{"predicted_azimuth_deg": 28.1, "predicted_spread_deg": 3.3, "itd_ms": 0.0, "ild_db": 4.437, "coherence": 1.0, "level_dbfs": -25.97}', 0.06, '{"task": "speech", "words": "one tr\u00eas 2", "item": "000", "rating": "0.0"}');
INSERT INTO public.stimuli VALUES (29, 3, '14.wav', 'testing', 'Our filter', 10, NULL, 30, '078de109aed4633a4d97e9a88a4bfb32c374ee2c1b516b66e8fa8fb70ec3fbba', '{"predicted_azimuth_deg": 28.0, "predicted_spread_deg": 3.3, "itd_ms": 0.0, "ild_db": 4.437, "coherence": 1.0, "level_dbfs": -26.02}', 0.06, '{"task": "rating", "words": "one tr\u00eas 0", "item": "001", "rating": "10.5"}');
INSERT INTO public.stimuli VALUES (30, 3, '15.wav', 'testing', 'Our filter', 0, NULL, 150, 'b268b73d61ef59bca7c39c374ba8c395a77ba22e2de80af8fc3589d8fadf3af9', '{"predicted_azimuth_deg": 27.9, "predicted_spread_deg": 3.3, "itd_ms": 0.0, "ild_db": 4.437, "coherence": 1.0, "level_dbfs": -25.55}', 0.06, '{"task": "speech", "words": "one tr\u00eas 1", "item": "000", "rating": "21.0"}');
INSERT INTO public.stimuli VALUES (31, 3, '16.wav', 'testing', 'Our filter', 10, NULL, 150, 'd2d96fbd0c2a69c34e1428af45d6c5b10360014c04f3317451d9a94ea2766842', '{"predicted_azimuth_deg": 27.8, "predicted_spread_deg": 3.3, "itd_ms": 0.0, "ild_db": 4.437, "coherence": 1.0, "level_dbfs": -25.85}', 0.06, '{"task": "rating", "words": "one tr\u00eas 2", "item": "001", "rating": "31.5"}');
INSERT INTO public.stimuli VALUES (32, 4, '0.wav', 'testing', 'A', NULL, NULL, NULL, '2400df4176f6da440cc5b34bada8e4da82bb7bf27f75f04b162fca8ebdc88602', '{"predicted_azimuth_deg": 0.0, "predicted_spread_deg": 0.3, "itd_ms": 0.0, "ild_db": 0.0, "coherence": 1.0, "level_dbfs": -26.83}', 0.06, '{}');
INSERT INTO public.stimuli VALUES (33, 4, '0.wav', 'testing', 'A', NULL, NULL, NULL, '2400df4176f6da440cc5b34bada8e4da82bb7bf27f75f04b162fca8ebdc88602', '{"predicted_azimuth_deg": 0.0, "predicted_spread_deg": 0.3, "itd_ms": 0.0, "ild_db": 0.0, "coherence": 1.0, "level_dbfs": -26.83}', 0.06, '{}');
INSERT INTO public.stimuli VALUES (34, 4, '1.wav', 'testing', 'B', NULL, NULL, NULL, '743705993f7334edb780d9d2c74d9b4a6713753dbb1ac4843be2fdd52bfc799d', '{"predicted_azimuth_deg": 0.0, "predicted_spread_deg": 0.3, "itd_ms": 0.0, "ild_db": 0.0, "coherence": 1.0, "level_dbfs": -25.5}', 0.06, '{}');
INSERT INTO public.stimuli VALUES (35, 4, '1.wav', 'testing', 'B', NULL, NULL, NULL, '743705993f7334edb780d9d2c74d9b4a6713753dbb1ac4843be2fdd52bfc799d', '{"predicted_azimuth_deg": 0.0, "predicted_spread_deg": 0.3, "itd_ms": 0.0, "ild_db": 0.0, "coherence": 1.0, "level_dbfs": -25.5}', 0.06, '{}');
INSERT INTO public.stimuli VALUES (36, 4, '2.wav', 'testing', 'REFERENCE', NULL, NULL, NULL, 'd9b08b0d979832e20bf7573d39ecac9dfa427a7114b262aadfe4f0ae37dc0076', '{"predicted_azimuth_deg": 0.0, "predicted_spread_deg": 0.3, "itd_ms": 0.0, "ild_db": 0.0, "coherence": 1.0, "level_dbfs": -25.63}', 0.06, '{}');
INSERT INTO public.stimuli VALUES (37, 4, '2.wav', 'testing', 'REFERENCE', NULL, NULL, NULL, 'd9b08b0d979832e20bf7573d39ecac9dfa427a7114b262aadfe4f0ae37dc0076', '{"predicted_azimuth_deg": 0.0, "predicted_spread_deg": 0.3, "itd_ms": 0.0, "ild_db": 0.0, "coherence": 1.0, "level_dbfs": -25.63}', 0.06, '{}');


INSERT INTO public.stimulus_sets VALUES (1, 'small-1acf6510', 16000, 0.5, 16, -25.98150213742354, '{"format_version": 1, "version": "0.1.0", "numpy_version": "2.4.6", "seed": 0, "recipe": {"experiment": "lombard", "seed": 0, "methods": ["RAW", "MWF"], "scene": {"duration_s": 0.5, "snr_db": -5.0, "sensor_noise_db": -40.0, "snr_sweep_varies": "noise", "lead_in_s": 4.0}, "head": {"hrir": null, "radius_m": 0.0875, "microphones_deg": [95.0, 100.0, 105.0], "mirror": false, "receivers": null}, "room": {"reverberation_s": null, "size_m": [9.0, 7.5, 3.2], "name": null, "orientation": 1}, "speech": {"path": null, "azimuth_deg": 0.0, "distance_m": 0.8}, "noise": {"path": null, "azimuth_deg": -60.0, "distance_m": 3.0, "diffuse": false, "diffuse_db": "off"}, "weight": {"beta": "auto", "fixed_alpha": "auto", "follows": "noise", "eta": 0.2, "per_bin": false, "ild_tolerance_db": 2.0, "itd_tolerance_ms": 0.1, "ic_tolerance": 0.1, "beta_min": 1e-06, "beta_max": 100.0, "beta_step_db": 1.0}, "set": {"listen_to": "noise", "ask_about": "auto", "runs": 1, "lombard_levels_db": [0.0, 30.0], "snr_levels_db": [-5.0, 0.0, 5.0, 10.0, 15.0, 20.0, 25.0], "learning_azimuths_deg": [-60.0, 60.0], "training_azimuths_deg": [-60.0, 60.0], "anchor_azimuths_deg": [30.0], "level_dbfs": -26.0, "ramp_ms": 20.0}, "simulation": {"runs": 32, "lombard_levels_db": [0.0, 5.0, 10.0, 15.0, 20.0, 25.0, 30.0, 35.0, 40.0, 45.0, 50.0, 55.0, 60.0], "snr_levels_db": [-50.0, -45.0, -40.0, -35.0, -30.0, -25.0, -20.0, -15.0, -10.0, -5.0, 0.0, 5.0, 10.0, 15.0, 20.0, 25.0, 30.0, 35.0, 40.0, 45.0, 50.0, 55.0, 60.0]}}, "beta": {}, "design": {}, "input_snr_db": {"left": -5.48, "right": -3.3}, "levels_db": [0.0, 30.0], "asked_about": "noise", "placements": [{"talker_azimuth_deg": 0.0, "noise_azimuth_deg": -60.0, "beta": {}, "design": {}, "input_snr_db": {"left": -5.48, "right": -3.3}}], "inputs": {"head": {"kind": "sphere", "microphones": 6, "description": "Head: a sphere with 6 microphones."}, "speech": {"kind": "synthetic", "sha256": {"fruit_peel_27.flac": "e70c69709cfec1da6b1543e337886bacbb00e664278054efe4fc6d09c02b0994"}, "excerpts": [{"file": "fruit_peel_27.flac", "channel": 1, "start_s": 1.4}]}, "noise": {"kind": "speech-shaped"}}, "processed": {}, "warnings": []}', '2026-12-24 20:54:50.956672', '[]');
INSERT INTO public.stimulus_sets VALUES (2, 'own-255f19c3', 8000, 0.1, 16, -25.877966832213577, '{}', '2026-12-24 20:54:51.027449', '[]');
INSERT INTO public.stimulus_sets VALUES (3, 'clinic-d8452075', 8000, 0.06, 16, -25.16034100840499, '{}', '2026-12-24 20:54:56.15466', '[{"text": "Answers run only from \u221290\u00b0 to 90\u00b0, and the sources of these sounds are behind the head: 9.wav, 10.wav, 15.wav, 16.wav.", "warning": true, "remedy": null}]');
INSERT INTO public.stimulus_sets VALUES (4, 'free-9635de9b', 8000, 0.06, 16, -25.5034120766102, '{}', '2026-12-24 20:54:56.312958', '[{"text": "These sounds are mono, the same in both ears, and will be heard in the middle wherever their source is: 0.wav, 1.wav, 2.wav.", "warning": true, "remedy": null}, {"text": "There is no column stage, so all sounds are test sounds.", "warning": false, "remedy": null}]');


INSERT INTO public.studies VALUES (1, 'small', 1, 'open', 'u36o6lPjMmIQ866DUYFuBA', '2026-12-24 20:54:50.963655', '2026-12-24 20:54:53.673899', 18, 1, '', '', '', '', 1, 30, NULL, 'both', true, 'open', 'id', '', '', 'markdown', '[]', '[]', '{}', '', 'noise', false, NULL, 1, 0);
INSERT INTO public.studies VALUES (2, 'own', 2, 'open', 'Zuw4yuzcpSa3O-M5AAQ_bQ', '2026-12-24 20:54:51.032534', '2026-12-24 20:54:55.639406', 1, 0, '', '1. You *may* stop_at any_ time.
# of trials: <5>

    - see [us](x) & https://a.example', '', '', 1, 30, NULL, 'huggins', false, 'prolific', 'id', 'https://app.prolific.com/submissions/complete?cc=C0DE', '', 'markdown', '[]', '[]', '{}', '', 'noise', false, NULL, 1, 0);
INSERT INTO public.studies VALUES (3, 'clinic', 3, 'open', 'SjRs8BJU6ZNHWTKucnex-g', '2026-12-24 20:54:56.162875', '2026-12-24 20:54:56.540942', 15, 5, 'Where is the talker?', '# Consent

You *may* stop.', 'Keep your head **still**.', 'lab@example.org', 5, 8, 40, 'none', false, 'personal', 'id', 'https://lab.example/done', 'https://lab.example/sorry', 'markdown', '[{"text": "I am 18 or older.", "name": "adult", "required": true, "translations": {"pt-BR": {"text": "Tenho 18 anos."}}}, {"text": "You may write again.", "name": "recontact", "required": false, "translations": {}}]', '[{"text": "Do you use a hearing device?", "choices": ["no", "hearing aid", "implant"], "low_label": "", "high_label": "", "name": "aid", "kind": "choice", "when": "before", "required": true, "once": true, "minimum": null, "maximum": null, "screen_out": ["implant"], "screen_out_below": null, "screen_out_above": null, "translations": {"pt-BR": {"text": "Usa aparelho?", "choices": ["n\u00e3o", "aparelho", "implante"], "low_label": "", "high_label": ""}}}, {"text": "Hours of sleep?", "choices": [], "low_label": "", "high_label": "", "name": "sleep", "kind": "number", "when": "before", "required": true, "once": false, "minimum": 0.0, "maximum": 24.0, "screen_out": [], "screen_out_below": null, "screen_out_above": 20.0, "translations": {}}, {"text": "How hard was it?", "choices": [], "low_label": "easy", "high_label": "hard", "name": "effort", "kind": "scale", "when": "after", "required": true, "once": false, "minimum": 1.0, "maximum": 7.0, "screen_out": [], "screen_out_below": null, "screen_out_above": null, "translations": {}}, {"text": "Anything else?", "choices": [], "low_label": "", "high_label": "", "name": "remarks", "kind": "text", "when": "after", "required": false, "once": false, "minimum": null, "maximum": null, "screen_out": [], "screen_out_below": null, "screen_out_above": null, "translations": {}}]', '{"pt-BR": {"title": "Onde est\u00e1 a voz?", "consent": "Voc\u00ea *pode* parar.", "instructions": "", "contact": "", "trial_question": "", "sound_word": ""}}', 'Where was the voice?', 'talker', true, -12.5, 2, 0);
INSERT INTO public.studies VALUES (4, 'free', 4, 'open', 'WImJXA_Lov2GXqoP3wEoVA', '2026-12-24 20:54:56.320014', '2026-12-24 20:55:03.477156', 5, 0, '', '', '', '', 1, 30, NULL, 'antiphase', false, 'sona', 'survey_code', '', '', 'plain', '[]', '[]', '{}', '', 'noise', false, NULL, 1, 48);
INSERT INTO public.studies VALUES (5, 'draft', 3, 'draft', 'XDgCK4QOHurgI-woXuGmQA', '2026-12-24 20:55:06.919016', NULL, 0, 0, 'Where is the talker?', '# Consent

You *may* stop.', 'Keep your head **still**.', 'lab@example.org', 5, 8, 40, 'none', false, 'personal', 'id', 'https://lab.example/done', 'https://lab.example/sorry', 'markdown', '[{"text": "I am 18 or older.", "name": "adult", "required": true, "translations": {"pt-BR": {"text": "Tenho 18 anos."}}}, {"text": "You may write again.", "name": "recontact", "required": false, "translations": {}}]', '[{"text": "Do you use a hearing device?", "choices": ["no", "hearing aid", "implant"], "low_label": "", "high_label": "", "name": "aid", "kind": "choice", "when": "before", "required": true, "once": true, "minimum": null, "maximum": null, "screen_out": ["implant"], "screen_out_below": null, "screen_out_above": null, "translations": {"pt-BR": {"text": "Usa aparelho?", "choices": ["n\u00e3o", "aparelho", "implante"], "low_label": "", "high_label": ""}}}, {"text": "Hours of sleep?", "choices": [], "low_label": "", "high_label": "", "name": "sleep", "kind": "number", "when": "before", "required": true, "once": false, "minimum": 0.0, "maximum": 24.0, "screen_out": [], "screen_out_below": null, "screen_out_above": 20.0, "translations": {}}, {"text": "How hard was it?", "choices": [], "low_label": "easy", "high_label": "hard", "name": "effort", "kind": "scale", "when": "after", "required": true, "once": false, "minimum": 1.0, "maximum": 7.0, "screen_out": [], "screen_out_below": null, "screen_out_above": null, "translations": {}}, {"text": "Anything else?", "choices": [], "low_label": "", "high_label": "", "name": "remarks", "kind": "text", "when": "after", "required": false, "once": false, "minimum": null, "maximum": null, "screen_out": [], "screen_out_below": null, "screen_out_above": null, "translations": {}}]', '{"pt-BR": {"title": "Onde est\u00e1 a voz?", "consent": "Voc\u00ea *pode* parar.", "instructions": "", "contact": "", "trial_question": "", "sound_word": ""}}', 'Where was the voice?', 'talker', true, -12.5, 2, 0);


INSERT INTO public.volunteer_tokens VALUES ('011f8bf400e690ba5ff0d1e1138f469ca2d991e7f91a181414d0ec29f0bce180', 47);
INSERT INTO public.volunteer_tokens VALUES ('08fa3b0c25cf1ba4c462b20241f21f0f08994319738d0268ad07f7fb0f1fa6a6', 11);
INSERT INTO public.volunteer_tokens VALUES ('0b99fb0714b6d578cd99cd6a94c2cfa7b97faedf7255cf9ec9c0cf6079eba765', 51);
INSERT INTO public.volunteer_tokens VALUES ('0c471f28b0b451475d1231bca9beaca46710b7eb72f527198f82369657c8964b', 40);
INSERT INTO public.volunteer_tokens VALUES ('0eaee39d8cae97f10cb74c3acbf3d41bfa1add7c7ef2c8b17550361ef49dfe6a', 10);
INSERT INTO public.volunteer_tokens VALUES ('12a5127dbe084e56ac026e9cf1de644aff49ec66e503880869b443f713fadd04', 8);
INSERT INTO public.volunteer_tokens VALUES ('13a0f1fc82d3a5d8436ebb6e12a8a804f32f5a0274582e41d9405196c055f211', 5);
INSERT INTO public.volunteer_tokens VALUES ('199b0f24ba88e9c8a31c3d015725d1bc1d8d7e75aa20155ace6a7aa67242cf2b', 12);
INSERT INTO public.volunteer_tokens VALUES ('1bc39b315ba91d4087d79ce132de07b73d56537d10bfa37a632cb7500a4a567e', 28);
INSERT INTO public.volunteer_tokens VALUES ('1f76a5978ebf67b9749505317ff0e684c4f3f5a6cafdc274b2650951623d04cb', 2);
INSERT INTO public.volunteer_tokens VALUES ('22586208b66e3a1b908bc44b4d22821326b39584ed6327eae79082a5c24d3ea8', 18);
INSERT INTO public.volunteer_tokens VALUES ('2431c3e3c97ba18c7b7e798c82893f64fd030fa944d1c4422f0d59eea70d8524', 52);
INSERT INTO public.volunteer_tokens VALUES ('27bcae21806024c38b2ec999f4597aa193a675f0983f393dd47b5319f3a3aa2c', 7);
INSERT INTO public.volunteer_tokens VALUES ('2b12b5b40c3dd68ca0a60f387affabec717296eebeb8a86847e5b422c1668acd', 45);
INSERT INTO public.volunteer_tokens VALUES ('32a61469996ac8cab9e73a058e5c2671a23b48f5915efa2ca7e8c34c957523ae', 13);
INSERT INTO public.volunteer_tokens VALUES ('3aa12caea82b4509d29fc8c857e64cfeb0163b0e355aa99fabd244a084332b06', 31);
INSERT INTO public.volunteer_tokens VALUES ('3e5dc1cf5ef52ae06af0bf30c330ff3c9170540080699ff1a63c717c39fba5d9', 30);
INSERT INTO public.volunteer_tokens VALUES ('40059274cba739c28041bd20ca0b45bb35aa4a970eab1e3d22b9291987c11daa', 34);
INSERT INTO public.volunteer_tokens VALUES ('426288d47f19a6738729dc34ab737ab2a25d8312d18e38baa33b3166b5121d54', 23);
INSERT INTO public.volunteer_tokens VALUES ('42d107582a8aada8b9b71d81d19abb3fcf62fa80b6ad30712107695d75e70c67', 33);
INSERT INTO public.volunteer_tokens VALUES ('43d859fd3b72ae3872f2bf4990a5a147a2700045e9c77ce40773c121c5277e15', 6);
INSERT INTO public.volunteer_tokens VALUES ('4fe3fef6e071db2a3e2908aa83ad58d3c577cf527b15c140a98f805c67abaca2', 21);
INSERT INTO public.volunteer_tokens VALUES ('5106d70601a5c111b409bb09e94bcb2b671315f74ad7812488c56e11a4dd9168', 50);
INSERT INTO public.volunteer_tokens VALUES ('56f92f4326ade962f1448ec5da99b67c0489294c6ca95d11a8c98154f9f10e51', 26);
INSERT INTO public.volunteer_tokens VALUES ('5d010dcbc26a97e3594639650f8fa4e28a1058f4c7cfe5dad9f81af2246df756', 49);
INSERT INTO public.volunteer_tokens VALUES ('67f19ac5878b66e3b21039026acd423ae8b3eae41d4a6d8c1d7022d430ad655d', 48);
INSERT INTO public.volunteer_tokens VALUES ('6804316cd0993bae2a6eb70fe73b386b910ad44aff67197d78cf94d9199cd654', 9);
INSERT INTO public.volunteer_tokens VALUES ('6a9e0af0946c1c31c9ab3e264ae16efe7563036ee9b4302a580aebbe1e43e142', 37);
INSERT INTO public.volunteer_tokens VALUES ('6c269b284884f214cb14d1a7f1248f7dddf1b29c6d377649771ba096b034cb26', 4);
INSERT INTO public.volunteer_tokens VALUES ('6e77169bed8156371bc326ffed6ac2bad7800fd7e8872ca2bb0dbc148b1ab338', 29);
INSERT INTO public.volunteer_tokens VALUES ('6f2a5d055749325125845f29cb28bf6d8cea1b8a79235e8b70d2c80a6e792f3c', 19);
INSERT INTO public.volunteer_tokens VALUES ('7d34ad6e1f4ea774f5437104058afff6683386ad65413a47d4f9c10d11032f6f', 39);
INSERT INTO public.volunteer_tokens VALUES ('85238d3dcf9c44c50f719dc891f180b2e5eec3b1d8cb2ba090a0b829de4ae71a', 22);
INSERT INTO public.volunteer_tokens VALUES ('911bd4103138f47141a5e296e457cbcf426e8de4d662af40e721f15164b61189', 36);
INSERT INTO public.volunteer_tokens VALUES ('96be96aa2a29b1a5c7452aeeb383c951b260ccf229659351a52dbd28b92608ce', 46);
INSERT INTO public.volunteer_tokens VALUES ('9c65e34841c736f4e51bc112b32d1a06633e4af62a12942a4d57744d51b42064', 27);
INSERT INTO public.volunteer_tokens VALUES ('a13d0e8beffa0e30093946fb870d8ceed68ca465f643883d25b446e2e61d4964', 20);
INSERT INTO public.volunteer_tokens VALUES ('a3ea212d148941822bee2115286738abdea35e9bc66e0c7b6d52c0293f65626e', 32);
INSERT INTO public.volunteer_tokens VALUES ('ab3fb235fcb20026e7e1f808dd367cc48ae36f8df1a4becc6a435b3918b4ef18', 35);
INSERT INTO public.volunteer_tokens VALUES ('b3c004be1a259ad6e1059345a39373461821daf8209393d23a36b096761a5341', 15);
INSERT INTO public.volunteer_tokens VALUES ('bb3f8cf5314e11cbe05c3a9bb2c2315f688d36720e476103508df4eab70207bc', 14);
INSERT INTO public.volunteer_tokens VALUES ('beb94869ecf5e7e99433f7822495abc4a18a7dab9950fcd213c17803a2e0d88e', 44);
INSERT INTO public.volunteer_tokens VALUES ('c2b70008697119b1657256ef86881e013544f1ce99b5fddb0900d819f3cc95cd', 1);
INSERT INTO public.volunteer_tokens VALUES ('e16898e96aed008d7a74cb35e4df60a758e4fb9fd37ed12fad30e2bd1c786237', 25);
INSERT INTO public.volunteer_tokens VALUES ('ea6746195d074cf2fc6eac1df87235e6453f9cba2f730970e9ddf3f23a477ab0', 17);
INSERT INTO public.volunteer_tokens VALUES ('eafad41f52bdc5429a5fd1ef37688af4ca0c3becc5b5fbdb53b7ef6354f3c43d', 42);
INSERT INTO public.volunteer_tokens VALUES ('f56e1765cbb1ffbec0e561c0def50572691a0842fe9034925855e6936a251557', 15);
INSERT INTO public.volunteer_tokens VALUES ('f7b9c37c097be863c9aab7907c2197d992afe3bfbf568cf41237006a577aadb8', 43);
INSERT INTO public.volunteer_tokens VALUES ('f818109bcce6d894cd58f0aae72e1f5dc81b232ae3d6891fa76728a2431f3243', 24);
INSERT INTO public.volunteer_tokens VALUES ('f948e0b2b0da6bf77bcd9116dd8f5f549a66d58c59c993e9f0208319b1449404', 41);
INSERT INTO public.volunteer_tokens VALUES ('f96d5cc7d4554ea650de68c23c30c4f53e715398f7dfee81db678ca1675755bd', 3);


INSERT INTO public.volunteers VALUES (1, 1, 'v001', 'real', 3020476771801715414, '5ED7-0BD1-1XS1', 'en', 'sample-2', '2026-12-24 20:54:53.677551', '2026-12-24 20:54:53.677557', NULL, NULL, 'about', 1, NULL, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 1, NULL, NULL, '{}', '{}', NULL, NULL, false, 0);
INSERT INTO public.volunteers VALUES (2, 1, 'v002', 'real', 4895746184245938827, '1Q81-E296-0CNC', 'en', 'sample-2', '2026-12-24 20:54:53.707617', '2026-12-24 20:54:53.732981', NULL, NULL, 'volume', 1, NULL, 0, 30, 'female', 'no', '', NULL, NULL, NULL, NULL, NULL, 1, NULL, NULL, '{}', '{}', NULL, NULL, false, 0);
INSERT INTO public.volunteers VALUES (3, 1, 'v003', 'real', 7474490698342721509, 'XJ8V-M4SQ-QQMV', 'en', 'sample-2', '2026-12-24 20:54:53.77033', '2026-12-24 20:54:53.800615', NULL, NULL, 'sides', 1, NULL, 0, 30, 'female', 'no', '', 48000, NULL, NULL, NULL, NULL, 1, NULL, NULL, '{}', '{}', NULL, NULL, false, 0);
INSERT INTO public.volunteers VALUES (4, 1, 'v004', 'real', 7856724066111130375, 'YWKF-ES8M-YVG9', 'en', 'sample-2', '2026-12-24 20:54:53.829577', '2026-12-24 20:54:53.88218', NULL, NULL, 'huggins', 1, NULL, 0, 30, 'female', 'no', '', 48000, NULL, NULL, NULL, NULL, 1, NULL, NULL, '{}', '{}', NULL, NULL, false, 0);
INSERT INTO public.volunteers VALUES (5, 1, 'v005', 'real', 267938748696183187, 'HD89-GNC0-8GHJ', 'en', 'sample-2', '2026-12-24 20:54:53.914827', '2026-12-24 20:54:53.990151', NULL, NULL, 'antiphase', 1, NULL, 0, 30, 'female', 'no', '', 48000, NULL, NULL, NULL, NULL, 1, NULL, NULL, '{}', '{}', NULL, NULL, false, 0);
INSERT INTO public.volunteers VALUES (6, 1, 'v006', 'real', 2636882964901025461, 'B28J-ZPG1-247C', 'en', 'sample-2', '2026-12-24 20:54:54.0187', '2026-12-24 20:54:54.119471', NULL, NULL, 'learning', 1, NULL, 0, 30, 'female', 'no', '', 48000, NULL, NULL, NULL, NULL, 1, NULL, NULL, '{}', '{}', NULL, NULL, false, 0);
INSERT INTO public.volunteers VALUES (7, 1, 'v007', 'real', 2058877120734518160, 'K82F-TPFM-9SRP', 'en', 'sample-2', '2026-12-24 20:54:54.149328', '2026-12-24 20:54:54.257247', NULL, NULL, 'training', 1, NULL, 0, 30, 'female', 'no', '', 48000, NULL, NULL, NULL, NULL, 1, NULL, NULL, '{}', '{}', NULL, NULL, false, 0);
INSERT INTO public.volunteers VALUES (8, 1, 'v008', 'real', 2518156416061140589, 'GW3K-PG6B-CV5G', 'en', 'sample-2', '2026-12-24 20:54:54.285204', '2026-12-24 20:54:54.432853', NULL, NULL, 'testing', 1, NULL, 0, 30, 'female', 'no', '', 48000, NULL, NULL, NULL, NULL, 1, NULL, NULL, '{}', '{}', NULL, NULL, false, 5);
INSERT INTO public.volunteers VALUES (9, 1, 'v009', 'real', 5906515714801874096, 'KQ8J-DCVV-QW4J', 'en', 'sample-2', '2026-12-24 20:54:54.463411', '2026-12-24 20:54:54.696104', '2026-12-24 20:54:54.696104', NULL, 'done', 1, NULL, 5, 30, 'female', 'no', '', 48000, NULL, NULL, NULL, NULL, 1, NULL, NULL, '{}', '{}', NULL, NULL, false, 0);
INSERT INTO public.volunteers VALUES (10, 1, 'v010', 'real', 3779290186011026257, 'R9NX-SXN3-GY1P', 'en', 'sample-2', '2026-12-24 20:54:54.735591', '2026-12-24 20:54:54.925972', NULL, NULL, 'testing', 1, NULL, 2, 30, 'female', 'no', 'Zumbido à noite', 48000, NULL, NULL, NULL, NULL, 1, NULL, NULL, '{}', '{}', NULL, NULL, false, 5);
INSERT INTO public.volunteers VALUES (11, 1, 'v011', 'real', 3915563744784299969, 'MG6Z-3PG9-PX8J', 'en', 'sample-2', '2026-12-24 20:54:54.951692', '2026-12-24 20:54:55.002358', NULL, NULL, 'sides', 2, 'unclear', 0, 30, 'female', 'no', '', 48000, NULL, NULL, NULL, NULL, 1, NULL, NULL, '{}', '{}', NULL, NULL, false, 0);
INSERT INTO public.volunteers VALUES (12, 1, 'v012', 'real', 6244379587967530201, 'MEFH-E7HT-KKZX', 'en', 'sample-2', '2026-12-24 20:54:55.026298', '2026-12-24 20:54:55.128728', '2026-12-24 20:54:55.128728', NULL, 'screened_out', 1, NULL, 0, 30, 'female', 'no', '', 48000, NULL, NULL, NULL, NULL, 1, NULL, NULL, '{}', '{}', NULL, NULL, false, 0);
INSERT INTO public.volunteers VALUES (13, 1, 'v013', 'real', 1933345269003406432, 'N9HK-B8FT-VM7N', 'en', 'sample-2', '2026-12-24 20:54:55.160198', '2026-12-24 20:54:55.361824', '2026-12-24 20:54:55.361824', 'Wore one earbud', 'done', 1, NULL, 5, 30, 'female', 'no', '', 48000, NULL, NULL, NULL, NULL, 1, NULL, NULL, '{}', '{}', NULL, NULL, false, 0);
INSERT INTO public.volunteers VALUES (14, 1, 'sim001', 'simulated', 6985310569439872848, '0H7J-JT7F-0VD4', 'en', 'sample-2', '2026-12-24 20:54:55.405625', '2026-12-24 20:54:55.601845', '2026-12-24 20:54:55.601845', NULL, 'done', 1, NULL, 5, 30, 'female', 'no', '', 48000, NULL, NULL, NULL, NULL, 1, NULL, NULL, '{}', '{}', NULL, NULL, false, 0);
INSERT INTO public.volunteers VALUES (15, 2, 'v001', 'real', 2494469343593423246, 'MKQE-ZNX0-B0KY', 'en', 'a1d3a5add009', '2026-12-24 20:54:55.640509', '2026-12-24 20:54:55.79809', '2026-12-24 20:54:55.79809', NULL, 'done', 1, NULL, 4, 30, 'female', 'no', '', 48000, 'prolific', 'DEF', NULL, NULL, 1, NULL, NULL, '{}', '{}', NULL, NULL, false, 0);
INSERT INTO public.volunteers VALUES (17, 3, 'v001', 'real', 472364249588291242, 'WH0Y-4V9V-9WTJ', 'en', '8cb4e705eaf5', '2026-12-24 20:54:56.542009', '2026-12-24 20:54:56.785199', '2026-12-24 20:54:56.785199', NULL, 'done', 1, NULL, 14, 30, 'female', 'no', '', 48000, 'personal', '4b736bc587eae57cbb10', NULL, NULL, 1, 'P00', 'normal hearing', '{"adult": true, "recontact": false}', '{"aid": "no", "sleep": 5.5, "effort": 1, "remarks": "=F\u00e1cil,\n\u201cok\u201d"}', 'gecko', NULL, false, 0);
INSERT INTO public.volunteers VALUES (18, 3, 'v001', 'real', 346298935202368381, 'WH0Y-4V9V-9WTJ', 'en', '8cb4e705eaf5', '2026-12-24 20:54:56.818526', '2026-12-24 20:54:57.139829', '2026-12-24 20:54:57.139829', NULL, 'done', 1, NULL, 14, 30, 'female', 'no', '', 48000, 'personal', '4b736bc587eae57cbb10', NULL, NULL, 2, 'P00', 'normal hearing', '{"adult": true, "recontact": false}', '{"aid": "no", "sleep": 5.5, "effort": 1, "remarks": "=F\u00e1cil,\n\u201cok\u201d"}', 'gecko', NULL, false, 0);
INSERT INTO public.volunteers VALUES (19, 3, 'v002', 'real', 8123273861786272977, 'QB1A-S1KY-ZBD7', 'en', '8cb4e705eaf5', '2026-12-24 20:54:57.172732', '2026-12-24 20:54:57.427456', '2026-12-24 20:54:57.427456', NULL, 'done', 1, NULL, 14, 30, 'female', 'no', '', 48000, 'personal', '8862e142bc3e6afd67e3', NULL, NULL, 1, 'P01', 'hearing loss', '{"adult": true, "recontact": true}', '{"aid": "no", "sleep": 6.5, "effort": 2, "remarks": "=F\u00e1cil,\n\u201cok\u201d"}', 'gecko', NULL, false, 0);
INSERT INTO public.volunteers VALUES (20, 3, 'v002', 'real', 298603071740580646, 'QB1A-S1KY-ZBD7', 'en', '8cb4e705eaf5', '2026-12-24 20:54:57.46908', '2026-12-24 20:54:57.783858', '2026-12-24 20:54:57.783858', NULL, 'done', 1, NULL, 14, 30, 'female', 'no', '', 48000, 'personal', '8862e142bc3e6afd67e3', NULL, NULL, 2, 'P01', 'hearing loss', '{"adult": true, "recontact": true}', '{"aid": "no", "sleep": 6.5, "effort": 2, "remarks": "=F\u00e1cil,\n\u201cok\u201d"}', 'gecko', NULL, false, 0);
INSERT INTO public.volunteers VALUES (21, 3, 'v003', 'real', 6713114439008649439, 'MHRF-DZ6F-G7C5', 'en', '8cb4e705eaf5', '2026-12-24 20:54:57.83186', '2026-12-24 20:54:58.161079', '2026-12-24 20:54:58.161079', NULL, 'done', 1, NULL, 14, 30, 'female', 'no', '', 48000, 'personal', '2c7e8501635a3eb94d45', NULL, NULL, 1, 'P02', 'normal hearing', '{"adult": true, "recontact": false}', '{"aid": "no", "sleep": 7.5, "effort": 3, "remarks": "=F\u00e1cil,\n\u201cok\u201d"}', 'gecko', NULL, false, 0);
INSERT INTO public.volunteers VALUES (22, 3, 'v003', 'real', 5287537001094976788, 'MHRF-DZ6F-G7C5', 'en', '8cb4e705eaf5', '2026-12-24 20:54:58.194159', '2026-12-24 20:54:58.457357', '2026-12-24 20:54:58.457357', NULL, 'done', 1, NULL, 14, 30, 'female', 'no', '', 48000, 'personal', '2c7e8501635a3eb94d45', NULL, NULL, 2, 'P02', 'normal hearing', '{"adult": true, "recontact": false}', '{"aid": "no", "sleep": 7.5, "effort": 3, "remarks": "=F\u00e1cil,\n\u201cok\u201d"}', 'gecko', NULL, false, 0);
INSERT INTO public.volunteers VALUES (23, 3, 'v004', 'real', 7948372699966392876, '9P9B-C97A-NEBA', 'en', '8cb4e705eaf5', '2026-12-24 20:54:58.487064', '2026-12-24 20:54:58.773397', '2026-12-24 20:54:58.773397', NULL, 'done', 1, NULL, 14, 30, 'female', 'no', '', 48000, 'personal', '1f3ced02c184075d6fdf', NULL, NULL, 1, 'P03', 'hearing loss', '{"adult": true, "recontact": true}', '{"aid": "hearing aid", "sleep": 8.5, "effort": 4, "remarks": "=F\u00e1cil,\n\u201cok\u201d"}', 'gecko', NULL, false, 0);
INSERT INTO public.volunteers VALUES (24, 3, 'v004', 'real', 3877026770084530771, '9P9B-C97A-NEBA', 'en', '8cb4e705eaf5', '2026-12-24 20:54:58.803236', '2026-12-24 20:54:59.145337', '2026-12-24 20:54:59.145337', NULL, 'done', 1, NULL, 14, 30, 'female', 'no', '', 48000, 'personal', '1f3ced02c184075d6fdf', NULL, NULL, 2, 'P03', 'hearing loss', '{"adult": true, "recontact": true}', '{"aid": "hearing aid", "sleep": 8.5, "effort": 4, "remarks": "=F\u00e1cil,\n\u201cok\u201d"}', 'gecko', NULL, false, 0);
INSERT INTO public.volunteers VALUES (25, 3, 'v005', 'real', 2900170724811249655, '29Y6-MHXG-3X0Z', 'en', '8cb4e705eaf5', '2026-12-24 20:54:59.180974', '2026-12-24 20:54:59.559811', '2026-12-24 20:54:59.559811', NULL, 'done', 1, NULL, 14, 30, 'female', 'no', '', 48000, 'personal', '3e63ea38de50c18f4af3', NULL, NULL, 1, 'P04', 'normal hearing', '{"adult": true, "recontact": false}', '{"aid": "hearing aid", "sleep": 9.5, "effort": 5, "remarks": "=F\u00e1cil,\n\u201cok\u201d"}', 'gecko', NULL, false, 0);
INSERT INTO public.volunteers VALUES (26, 3, 'v005', 'real', 9110103913714367054, '29Y6-MHXG-3X0Z', 'en', '8cb4e705eaf5', '2026-12-24 20:54:59.593132', '2026-12-24 20:54:59.894675', '2026-12-24 20:54:59.894675', NULL, 'done', 1, NULL, 14, 30, 'female', 'no', '', 48000, 'personal', '3e63ea38de50c18f4af3', NULL, NULL, 2, 'P04', 'normal hearing', '{"adult": true, "recontact": false}', '{"aid": "hearing aid", "sleep": 9.5, "effort": 5, "remarks": "=F\u00e1cil,\n\u201cok\u201d"}', 'gecko', NULL, false, 0);
INSERT INTO public.volunteers VALUES (27, 3, 'v006', 'real', 6695342404444686843, '9WS6-9ZJK-YSAG', 'en', '8cb4e705eaf5', '2026-12-24 20:54:59.935336', '2026-12-24 20:55:00.209144', '2026-12-24 20:55:00.209144', NULL, 'done', 1, NULL, 14, 30, 'female', 'no', '', 48000, 'personal', 'dbd4ebe5e252d339c7c1', NULL, NULL, 1, 'P05', 'hearing loss', '{"adult": true, "recontact": true}', '{"aid": "hearing aid", "sleep": 10.5, "effort": 6, "remarks": "=F\u00e1cil,\n\u201cok\u201d"}', 'gecko', NULL, false, 0);
INSERT INTO public.volunteers VALUES (28, 3, 'v006', 'real', 5126453028981795102, '9WS6-9ZJK-YSAG', 'en', '8cb4e705eaf5', '2026-12-24 20:55:00.254908', '2026-12-24 20:55:00.513409', '2026-12-24 20:55:00.513409', NULL, 'done', 1, NULL, 14, 30, 'female', 'no', '', 48000, 'personal', 'dbd4ebe5e252d339c7c1', NULL, NULL, 2, 'P05', 'hearing loss', '{"adult": true, "recontact": true}', '{"aid": "hearing aid", "sleep": 10.5, "effort": 6, "remarks": "=F\u00e1cil,\n\u201cok\u201d"}', 'gecko', NULL, false, 0);
INSERT INTO public.volunteers VALUES (29, 3, 'v007', 'real', 6097762170410986818, 'GZB5-F6T7-QA3G', 'en', '8cb4e705eaf5', '2026-12-24 20:55:00.548165', '2026-12-24 20:55:00.868567', '2026-12-24 20:55:00.868567', NULL, 'done', 1, NULL, 14, 30, 'female', 'no', '', 48000, 'personal', 'ec05ec2ba31313b9f543', NULL, NULL, 1, 'P06', 'normal hearing', '{"adult": true, "recontact": false}', '{"aid": "no", "sleep": 5.5, "effort": 1, "remarks": "=F\u00e1cil,\n\u201cok\u201d"}', 'gecko', NULL, false, 0);
INSERT INTO public.volunteers VALUES (30, 3, 'v008', 'real', 3464760408416024911, 'CJGD-VZSP-X4HQ', 'en', '8cb4e705eaf5', '2026-12-24 20:55:00.90554', '2026-12-24 20:55:01.209869', '2026-12-24 20:55:01.209869', NULL, 'done', 1, NULL, 14, 30, 'female', 'no', '', 48000, 'personal', 'f817fe593504474cea89', NULL, NULL, 1, 'P07', 'hearing loss', '{"adult": true, "recontact": true}', '{"aid": "no", "sleep": 6.5, "effort": 2, "remarks": "=F\u00e1cil,\n\u201cok\u201d"}', 'gecko', NULL, false, 0);
INSERT INTO public.volunteers VALUES (31, 3, 'v008', 'real', 4082849220917717405, 'CJGD-VZSP-X4HQ', 'en', '8cb4e705eaf5', '2026-12-24 20:55:01.244449', '2026-12-24 20:55:01.408022', NULL, NULL, 'testing', 1, NULL, 3, 30, 'female', 'no', '', 48000, 'personal', 'f817fe593504474cea89', NULL, NULL, 2, 'P07', 'hearing loss', '{"adult": true, "recontact": false}', '{"aid": "no", "sleep": 0}', 'gecko', NULL, false, 14);
INSERT INTO public.volunteers VALUES (32, 3, 'v009', 'real', 1767327507223933438, 'T1ZM-YA8G-8JNT', 'pt-BR', '8cb4e705eaf5', '2026-12-24 20:55:01.43706', '2026-12-24 20:55:01.451571', NULL, NULL, 'questions_before', 1, NULL, 0, 30, 'female', 'no', '', NULL, 'personal', 'fc3c87eedffdf08ea911', NULL, NULL, 1, 'P08', 'normal hearing', '{"adult": true, "recontact": false}', '{}', 'gecko', NULL, false, 0);
INSERT INTO public.volunteers VALUES (33, 3, 'v010', 'real', 2062755478860417825, 'HFZG-0AJK-0BF7', 'en', '8cb4e705eaf5', '2026-12-24 20:55:01.510125', '2026-12-24 20:55:01.573765', NULL, NULL, 'volume', 1, NULL, 0, 30, 'female', 'no', '', NULL, 'personal', '200f3da96961bc444473', NULL, NULL, 1, 'P09', 'hearing loss', '{"adult": true, "recontact": false}', '{"aid": "no", "sleep": 0}', 'gecko', NULL, false, 0);
INSERT INTO public.volunteers VALUES (34, 3, 'v011', 'real', 5378916955792877336, '9TR3-PSZY-J3K4', 'en', '8cb4e705eaf5', '2026-12-24 20:55:01.632733', '2026-12-24 20:55:01.862906', NULL, NULL, 'questions_after', 1, NULL, 14, 30, 'female', 'no', '', 48000, 'personal', 'b29f13728487843e32cd', NULL, NULL, 1, 'P10', 'normal hearing', '{"adult": true, "recontact": false}', '{"aid": "no", "sleep": 0}', 'gecko', NULL, false, 0);
INSERT INTO public.volunteers VALUES (35, 3, 'v012', 'real', 1792766503196590062, 'RF7C-D1FQ-SF50', 'en', '8cb4e705eaf5', '2026-12-24 20:55:01.901553', '2026-12-24 20:55:02.066223', NULL, NULL, 'testing', 1, NULL, 2, 30, 'female', 'no', '', 48000, 'personal', '4507f14bd1957997db1b', NULL, NULL, 1, 'P11', 'hearing loss', '{"adult": true, "recontact": false}', '{"aid": "no", "sleep": 0}', 'gecko', NULL, false, 14);
INSERT INTO public.volunteers VALUES (36, 3, 'v013', 'real', 8049137817267505904, 'TX69-SARP-ACEZ', 'en', '8cb4e705eaf5', '2026-12-24 20:55:02.095252', '2026-12-24 20:55:02.130056', '2026-12-24 20:55:02.130056', NULL, 'screened_out', 1, 'questions', 0, 30, 'female', 'no', '', NULL, 'personal', '2e2a0f84aed5bc11259b', NULL, NULL, 1, 'P12', 'normal hearing', '{"adult": true, "recontact": false}', '{"aid": "implant", "sleep": 0}', 'gecko', NULL, false, 0);
INSERT INTO public.volunteers VALUES (37, 3, 'v014', 'real', 1824384221257530428, 'C5DG-EN5C-QDFH', 'en', '8cb4e705eaf5', '2026-12-24 20:55:02.161274', '2026-12-24 20:55:02.499914', NULL, NULL, 'training', 2, NULL, 0, 30, 'female', 'no', '', 48000, 'personal', '763a9b95289b59da26f6', NULL, NULL, 1, 'P13', 'hearing loss', '{"adult": true, "recontact": false}', '{"aid": "no", "sleep": 0}', 'gecko', NULL, false, 0);
INSERT INTO public.volunteers VALUES (39, 3, 'preview001', 'preview', 6223535343148041191, '744K-Q5EE-1NDZ', 'en', '8cb4e705eaf5', '2026-12-24 20:55:02.792282', '2026-12-24 20:55:02.924774', NULL, NULL, 'testing', 1, NULL, 0, 30, 'female', 'no', '', 48000, NULL, NULL, NULL, NULL, 1, NULL, NULL, '{"adult": true, "recontact": false}', '{"aid": "no", "sleep": 0}', NULL, NULL, false, 14);
INSERT INTO public.volunteers VALUES (40, 3, 'sim002', 'simulated', 3202592954058815863, '8DKS-9568-PN9Q', 'en', '8cb4e705eaf5', '2026-12-24 20:55:02.956721', '2026-12-24 20:55:03.244469', '2026-12-24 20:55:03.244469', NULL, 'done', 1, NULL, 14, 30, 'female', 'no', '', 48000, NULL, NULL, NULL, NULL, 1, NULL, NULL, '{"adult": true, "recontact": false}', '{"aid": "no", "sleep": 0, "effort": 1, "remarks": "No comment."}', NULL, NULL, false, 0);
INSERT INTO public.volunteers VALUES (41, 1, 'v015', 'real', 320999260522195887, 'D5TX-TPXN-4Y3F', 'en', 'sample-2', '2026-12-24 20:55:03.274038', '2026-12-24 20:55:03.44879', '2026-12-24 20:55:03.44879', NULL, 'done', 1, NULL, 5, 30, 'female', 'no', '', 48000, NULL, NULL, NULL, NULL, 1, NULL, NULL, '{}', '{}', NULL, NULL, false, 0);
INSERT INTO public.volunteers VALUES (42, 4, 'v001', 'real', 1742102956435500984, 'PY3K-1SMS-WSYR', 'en', 'sample-2', '2026-12-24 20:55:03.478261', '2026-12-24 20:55:03.634225', '2026-12-24 20:55:03.634225', NULL, 'done', 1, NULL, 6, 30, 'female', 'no', '', 48000, 'sona', '700', NULL, NULL, 1, NULL, NULL, '{}', '{}', NULL, NULL, false, 0);
INSERT INTO public.volunteers VALUES (43, 3, 'sim003', 'simulated', 5323534548446268017, 'NT2P-24QR-1V0T', 'en', '8cb4e705eaf5', '2026-12-24 20:55:03.694848', '2026-12-24 20:55:04.002227', '2026-12-24 20:55:04.002227', NULL, 'done', 1, NULL, 14, 30, 'female', 'no', '', 48000, NULL, NULL, NULL, NULL, 1, NULL, NULL, '{"adult": true, "recontact": false}', '{"aid": "no", "sleep": 0, "effort": 1, "remarks": "No comment."}', NULL, NULL, false, 0);
INSERT INTO public.volunteers VALUES (44, 1, 'v016', 'real', 8415850384615647937, 'XJ0H-17D8-9E81', 'en', 'sample-2', '2026-12-24 20:55:04.032874', '2026-12-24 20:55:04.212816', '2026-12-24 20:55:04.212816', NULL, 'done', 1, NULL, 5, 30, 'female', 'no', '', 48000, NULL, NULL, NULL, NULL, 1, NULL, NULL, '{}', '{}', NULL, NULL, false, 0);
INSERT INTO public.volunteers VALUES (45, 4, 'v002', 'real', 6990706425286481916, 'EPES-TH2Z-FWTA', 'en', 'sample-2', '2026-12-24 20:55:04.240162', '2026-12-24 20:55:04.390129', '2026-12-24 20:55:04.390129', NULL, 'done', 1, NULL, 6, 30, 'female', 'no', '', 48000, 'sona', '701', NULL, NULL, 1, NULL, NULL, '{}', '{}', NULL, NULL, false, 0);
INSERT INTO public.volunteers VALUES (46, 3, 'sim004', 'simulated', 8422950806096236481, '1GJE-H9T6-D71D', 'en', '8cb4e705eaf5', '2026-12-24 20:55:04.421369', '2026-12-24 20:55:04.717889', '2026-12-24 20:55:04.717889', NULL, 'done', 1, NULL, 14, 30, 'female', 'no', '', 48000, NULL, NULL, NULL, NULL, 1, NULL, NULL, '{"adult": true, "recontact": false}', '{"aid": "no", "sleep": 0, "effort": 1, "remarks": "No comment."}', NULL, NULL, false, 0);
INSERT INTO public.volunteers VALUES (47, 1, 'v017', 'real', 3657805373733863624, '11H1-BR2Z-1GN2', 'en', 'sample-2', '2026-12-24 20:55:04.764971', '2026-12-24 20:55:04.945435', '2026-12-24 20:55:04.945435', NULL, 'done', 1, NULL, 5, 30, 'female', 'no', '', 48000, NULL, NULL, NULL, NULL, 1, NULL, NULL, '{}', '{}', NULL, NULL, false, 0);
INSERT INTO public.volunteers VALUES (48, 4, 'v003', 'real', 3016171105734782166, 'BX8A-XS4Z-CH60', 'en', 'sample-2', '2026-12-24 20:55:04.971569', '2026-12-24 20:55:05.129571', '2026-12-24 20:55:05.129571', NULL, 'done', 1, NULL, 6, 30, 'female', 'no', '', 48000, 'sona', '702', NULL, NULL, 1, NULL, NULL, '{}', '{}', NULL, NULL, false, 0);
INSERT INTO public.volunteers VALUES (49, 3, 'sim005', 'simulated', 8314306233793293781, '110H-89KV-WA55', 'en', '8cb4e705eaf5', '2026-12-24 20:55:05.156976', '2026-12-24 20:55:05.375574', '2026-12-24 20:55:05.375574', NULL, 'done', 1, NULL, 14, 30, 'female', 'no', '', 48000, NULL, NULL, NULL, NULL, 1, NULL, NULL, '{"adult": true, "recontact": false}', '{"aid": "no", "sleep": 0, "effort": 1, "remarks": "No comment."}', NULL, NULL, false, 0);
INSERT INTO public.volunteers VALUES (50, 1, 'v018', 'real', 7376078154430454490, 'ANQX-2RPW-MMWY', 'en', 'sample-2', '2026-12-24 20:55:05.41572', '2026-12-24 20:55:05.534709', '2026-12-24 20:55:05.534709', NULL, 'done', 1, NULL, 5, 30, 'female', 'no', '', 48000, NULL, NULL, NULL, NULL, 1, NULL, NULL, '{}', '{}', NULL, NULL, false, 0);
INSERT INTO public.volunteers VALUES (51, 4, 'v004', 'real', 180220604666275780, '6SND-T1F2-J7DR', 'en', 'sample-2', '2026-12-24 20:55:05.568909', '2026-12-24 20:55:05.693277', '2026-12-24 20:55:05.693277', NULL, 'done', 1, NULL, 6, 30, 'female', 'no', '', 48000, 'sona', '703', NULL, NULL, 1, NULL, NULL, '{}', '{}', NULL, NULL, false, 0);
INSERT INTO public.volunteers VALUES (52, 4, 'v005', 'real', 4499996198390597520, 'HNQ1-JB8A-KCR8', 'en', 'sample-2', '2026-12-24 20:55:05.715692', '2026-12-24 20:55:05.797025', NULL, NULL, 'testing', 1, NULL, 0, 30, 'female', 'no', '', 48000, 'sona', '007', NULL, NULL, 1, NULL, NULL, '{}', '{}', NULL, NULL, false, 6);


SELECT pg_catalog.setval('public.accounts_id_seq', 5, true);


SELECT pg_catalog.setval('public.events_id_seq', 28, true);


SELECT pg_catalog.setval('public.invitations_id_seq', 21, true);


SELECT pg_catalog.setval('public.jobs_id_seq', 1, false);


SELECT pg_catalog.setval('public.stimuli_id_seq', 37, true);


SELECT pg_catalog.setval('public.stimulus_sets_id_seq', 4, true);


SELECT pg_catalog.setval('public.studies_id_seq', 5, true);


SELECT pg_catalog.setval('public.volunteers_id_seq', 52, true);


ALTER TABLE ONLY public.alembic_version
    ADD CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num);


ALTER TABLE ONLY public.accounts
    ADD CONSTRAINT pk_accounts PRIMARY KEY (id);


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


ALTER TABLE ONLY public.spent_links
    ADD CONSTRAINT pk_spent_links PRIMARY KEY (study_id, digest);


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


ALTER TABLE ONLY public.accounts
    ADD CONSTRAINT uq_accounts_name UNIQUE (name);


ALTER TABLE ONLY public.answers
    ADD CONSTRAINT uq_answers_volunteer_id_stimulus_id UNIQUE (volunteer_id, stimulus_id);


ALTER TABLE ONLY public.invitations
    ADD CONSTRAINT uq_invitations_code UNIQUE (code);


ALTER TABLE ONLY public.stimulus_sets
    ADD CONSTRAINT uq_stimulus_sets_folder UNIQUE (folder);


ALTER TABLE ONLY public.studies
    ADD CONSTRAINT uq_studies_name UNIQUE (name);


ALTER TABLE ONLY public.volunteers
    ADD CONSTRAINT uq_volunteers_study_id_label_visit UNIQUE (study_id, label, visit);


ALTER TABLE ONLY public.volunteers
    ADD CONSTRAINT uq_volunteers_study_id_recruit_id_recruit_source_kind_visit UNIQUE (study_id, recruit_id, recruit_source, kind, visit);


ALTER TABLE ONLY public.volunteers
    ADD CONSTRAINT uq_volunteers_withdrawal_code_visit UNIQUE (withdrawal_code, visit);


CREATE INDEX ix_events_study_id ON public.events USING btree (study_id);


CREATE INDEX ix_events_volunteer_id ON public.events USING btree (volunteer_id);


CREATE INDEX ix_invitations_study_id ON public.invitations USING btree (study_id);


CREATE INDEX ix_stimuli_set_id ON public.stimuli USING btree (set_id);


CREATE INDEX ix_volunteer_tokens_volunteer_id ON public.volunteer_tokens USING btree (volunteer_id);


CREATE INDEX ix_volunteers_study_id_consented_at ON public.volunteers USING btree (study_id, consented_at);


ALTER TABLE ONLY public.admin_tokens
    ADD CONSTRAINT fk_admin_tokens_account_id FOREIGN KEY (account_id) REFERENCES public.accounts(id) ON DELETE CASCADE;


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


ALTER TABLE ONLY public.spent_links
    ADD CONSTRAINT fk_spent_links_study_id FOREIGN KEY (study_id) REFERENCES public.studies(id) ON DELETE CASCADE;


ALTER TABLE ONLY public.stimuli
    ADD CONSTRAINT fk_stimuli_set_id FOREIGN KEY (set_id) REFERENCES public.stimulus_sets(id) ON DELETE CASCADE;


ALTER TABLE ONLY public.studies
    ADD CONSTRAINT fk_studies_set_id FOREIGN KEY (set_id) REFERENCES public.stimulus_sets(id);


ALTER TABLE ONLY public.volunteer_tokens
    ADD CONSTRAINT fk_volunteer_tokens_volunteer_id FOREIGN KEY (volunteer_id) REFERENCES public.volunteers(id) ON DELETE CASCADE;


ALTER TABLE ONLY public.volunteers
    ADD CONSTRAINT fk_volunteers_study_id FOREIGN KEY (study_id) REFERENCES public.studies(id) ON DELETE CASCADE;


